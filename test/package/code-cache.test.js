// The code cache of the core may only ever save time.
const fs = require('node:fs')
const path = require('node:path')
const test = require('tape')
const { copyPackage, node, project } = require('../support/programs.js')

const SOURCE = "require('tapwright').assert('a', () => [1]).equals([1])"

function installed() {
  const cwd = project({ 'test.js': SOURCE }, { bare: true })
  copyPackage(path.join(cwd, 'node_modules', 'tapwright'))
  const folder = path.join(cwd, 'node_modules', '.cache', 'tapwright')
  const cacheFile = () => path.join(folder, fs.readdirSync(folder)[0])
  const run = async (options) => {
    const { lines, code, stderr } = await node([...(options?.flags ?? []), 'test.js'], { cwd, ...options })
    return [lines, code, stderr]
  }
  return { cwd, folder, cacheFile, run }
}

const GREEN = [['ok a'], 0, '']

test('the first runs save it, even in a race, and later ones use it', async (t) => {
  const { folder, cacheFile, run } = installed()
  t.deepEqual(await Promise.all([run(), run(), run()]), [GREEN, GREEN, GREEN])
  t.equal(fs.readdirSync(folder).length, 1)
  const { ino } = fs.statSync(cacheFile())
  t.deepEqual(await run(), GREEN)
  t.equal(fs.statSync(cacheFile()).ino, ino, 'it is not written again')
  t.deepEqual(await run({ flags: ['--max-lazy'] }), GREEN, 'other flags for V8 do no harm')
})

test('a damaged or stale cache is not used', async (t) => {
  const { cwd, cacheFile, run } = installed()
  await run()
  fs.writeFileSync(cacheFile(), fs.readFileSync(cacheFile()).fill(7, 2000, 50_000))
  t.deepEqual(await run(), GREEN)
  const core = path.join(cwd, 'node_modules', 'tapwright', 'dist', 'core-source.js')
  // V8 itself notices only a change of length.
  fs.writeFileSync(core, fs.readFileSync(core, 'utf8').replace('# tests ', '# TESTS '))
  t.match((await node(['test.js'], { cwd })).stdout, /# TESTS 1/)
})

test('it can be turned off, and a folder that cannot be made is no error', async (t) => {
  const { folder, run } = installed()
  t.deepEqual(await run({ env: { NODE_DISABLE_COMPILE_CACHE: '1' } }), GREEN)
  t.notOk(fs.existsSync(folder))
  fs.writeFileSync(path.dirname(folder), 'a file in the way')
  t.deepEqual(await run(), GREEN)
})
