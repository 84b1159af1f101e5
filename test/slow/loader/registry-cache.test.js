// The cache of a suite's modules, with their bytecode, must never run old code.
const fs = require('node:fs')
const path = require('node:path')
const test = require('tape')
const { tapwright } = require('../../cli/support.js')
const { write } = require('../../cli/watching.js')
const { project } = require('../../support/programs.js')

const json = JSON.stringify
const FILES = {
  'package.json': '{ "type": "module" }',
  'tsconfig.json': json({ compilerOptions: { jsx: 'react', jsxFactory: 'one' } }),
  'vitest.config.js': "export default { resolve: { alias: { chosen: '/first.ts' } } }",
  'edited.ts': "export const edited = (): string => 'old'",
  'found/index.ts': "export default 'old'",
  'first.ts': "export default 'old'",
  'second.ts': "export default 'new'",
  'store/1/index.js': "module.exports = 'old'",
  'store/2/index.js': "module.exports = 'new'",
  'store/1/package.json': '{}',
  'store/2/package.json': '{}',
  'node_modules/upgraded/package.json': json({ main: 'one.js' }),
  'node_modules/upgraded/one.js': "module.exports = () => require('./inner.js')",
  'node_modules/upgraded/inner.js': "module.exports = 'old'",
  'node_modules/patched/index.js': "module.exports = () => 'old'",
  'a.test.tsx': `import { test } from 'vitest'
    import { edited } from './edited'
    import found from './found'
    import chosen from 'chosen'
    import linked from 'linked'
    import upgraded from 'upgraded'
    import patched from 'patched'
    const one = () => 'old', two = () => 'new'
    test('values', () => console.log(JSON.stringify({
      edited: edited(), found, chosen, linked, upgraded: upgraded(), patched: patched(), compiled: <b />,
    })))`,
}
const all = (value) =>
  Object.fromEntries(
    'edited found chosen linked upgraded patched compiled'.split(' ').map((key) => [key, value]),
  )

/** Changes a file, and leaves its size and its times as they were. */
function editInPlace(file, from, to) {
  const { atime, mtime } = fs.statSync(file)
  fs.writeFileSync(file, fs.readFileSync(file, 'latin1').replaceAll(from, to), 'latin1')
  fs.utimesSync(file, atime, mtime)
}

test('whatever has changed since the last run shows in the next', async (t) => {
  const cwd = project(FILES)
  const at = (name) => path.join(cwd, name)
  const link = (version) => {
    fs.rmSync(at('node_modules/linked'), { force: true })
    fs.symlinkSync(at(`store/${version}`), at('node_modules/linked'), 'junction')
  }
  const run = async () => {
    const { logs, stdout } = await tapwright(cwd, ['--vitest'])
    return logs[0] ? JSON.parse(logs[0]) : stdout
  }
  link(1)
  t.deepEqual(await Promise.all([run(), run()]), [all('old'), all('old')], 'two runs at once')
  t.deepEqual(await run(), all('old'), 'a warm run')

  editInPlace(at('edited.ts'), 'old', 'new')
  editInPlace(at('node_modules/patched/index.js'), 'old', 'new')
  editInPlace(at('vitest.config.js'), "'/first.ts' ", "'/second.ts'")
  write(cwd, 'found.ts', "export default 'new'")
  write(cwd, 'node_modules/upgraded/package.json', json({ main: 'two.js' }))
  write(cwd, 'node_modules/upgraded/two.js', "module.exports = () => 'new'")
  link(2)
  t.deepEqual(
    await run(),
    { ...all('new'), compiled: 'old' },
    'edits, a new file, an upgrade and a moved link',
  )
  editInPlace(at('tsconfig.json'), 'one', 'two')
  t.deepEqual(await run(), all('new'), 'a changed tsconfig.json')

  const scripts = at('node_modules/.cache/tapwright/scripts')
  const DAMAGE = {
    'changed text': (bytes) =>
      Buffer.from(bytes.toString('latin1').replace(/new(?![\s\S]*new)/, 'bad'), 'latin1'),
    'changed bytecode': (bytes) => bytes.fill(7, bytes.length - 60, bytes.length - 20),
    'a cut': (bytes) => bytes.subarray(0, bytes.length - 8),
    'nothing left': () => '',
  }
  t.ok(fs.readdirSync(scripts).length >= 7, 'there are entries to damage')
  for (const [name, damage] of Object.entries(DAMAGE)) {
    for (const entry of fs.readdirSync(scripts).map((file) => path.join(scripts, file)))
      fs.writeFileSync(entry, damage(fs.readFileSync(entry)))
    t.deepEqual(await run(), all('new'), `a cache with ${name}`)
  }
})

test('a failure has its line when the cache has lost the source map, also in a large file', async (t) => {
  const lines = `type Long = '${'x'.repeat(600_000)}'\n\ntype Id = number\n`
  const cwd = project({ 'a.test.ts': `${lines}test('a', () => expect(1 as Id).toBe(2))` })
  const scripts = path.join(cwd, 'node_modules/.cache/tapwright/scripts')
  const placeOf = async () => (await tapwright(cwd, ['--jest'])).failures[0]?.diag.at
  t.match(await placeOf(), /a\.test\.ts:4:/, 'cold')
  t.match(await placeOf(), /a\.test\.ts:4:/, 'warm')
  const maps = fs.readdirSync(scripts).filter((name) => name.endsWith('-map'))
  for (const name of maps) fs.rmSync(path.join(scripts, name))
  t.equal(maps.length, 1, 'one map was removed')
  t.match(await placeOf(), /a\.test\.ts:4:/, 'without the map')
})
