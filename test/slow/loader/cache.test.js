const fs = require('node:fs')
const path = require('node:path')
const test = require('tape')
const { exec, project } = require('../../support/programs.js')

const json = JSON.stringify

const FILES = {
  'tsconfig.json': json({ extends: './base' }),
  'base.json': json({ compilerOptions: { jsxFactory: 'one', paths: { value: ['./first.ts'] } } }),
  'first.ts': 'export const value: number = 1',
  'second.ts': 'export const value: number = 3',
  'main.tsx': `import { value } from 'value'
    const one = () => 'one', two = () => 'two'
    console.log(value, <b />)`,
  // Notes on stderr when the compiler or the reader of tsconfig.json is loaded.
  'spy.cjs': `const { prototype } = require('module'), { load } = prototype
    prototype.load = function (file) {
      if (/node_modules.(esbuild|get-tsconfig)/.test(file)) require('fs').writeSync(2, 'cold')
      return load.call(this, file)
    }`,
}

function setUp() {
  const cwd = project(FILES)
  const cache = path.join(cwd, 'node_modules', '.cache', 'tapwright')
  const run = async () => {
    const args = ['--require', './spy.cjs', '--require', 'tapwright/register', 'main.tsx']
    const { stdout, stderr } = await exec(process.execPath, args, { cwd })
    return `${stdout.trim()}, ${stderr.replace(/(?:cold)+/, 'cold') || 'warm'}`
  }
  const entries = () =>
    fs
      .readdirSync(cache)
      .filter((name) => name !== 'bytecode')
      .map((name) => path.join(cache, name))
  return { cwd, cache, run, entries }
}

/** Changes a file, and leaves its times as they were. */
function edit(file, change) {
  const { atime, mtime } = fs.statSync(file)
  fs.writeFileSync(file, change(fs.readFileSync(file, 'latin1')), 'latin1')
  fs.utimesSync(file, atime, mtime)
}

test('a warm cache loads no compiler, and is never stale', async (t) => {
  const { cwd, run, entries } = setUp()
  const racing = await Promise.all([run(), run()])
  t.deepEqual(
    racing.map((said) => said.split(',')[0]),
    ['1 one', '1 one'],
  )
  t.equal(await run(), '1 one, warm')
  const before = entries()
  edit(path.join(cwd, 'first.ts'), (text) => text.replace('1', '2'))
  t.equal(await run(), '2 one, cold', 'after an edit that keeps the size and the time')
  t.deepEqual(entries(), before, 'an edit replaces the entry')
  edit(path.join(cwd, 'base.json'), (text) => text.replace('one', 'two').replace('first', 'second'))
  t.equal(await run(), '3 two, cold', 'after an edit to what tsconfig.json extends')
})

test('a cache that is damaged, or cannot be written, changes no result', async (t) => {
  const { cache, run, entries } = setUp()
  await run()
  const damage = (text) =>
    text.includes('value = 1') ? text.replace('value = 1', 'value = 7') : text.slice(0, 3)
  for (const entry of entries()) edit(entry, damage)
  t.equal(await run(), '1 one, cold')
  // Permissions would not stop the root user.
  fs.rmSync(cache, { recursive: true })
  fs.writeFileSync(cache, '')
  t.equal(await run(), '1 one, cold')
})

test('a full cache drops its older half', async (t) => {
  const { cache, run, entries } = setUp()
  fs.mkdirSync(cache, { recursive: true })
  const [old, recent] = ['old', 'recent'].map((name) => path.join(cache, name))
  for (const file of [old, recent]) fs.writeFileSync(file, '')
  fs.utimesSync(old, 1, 1)
  for (let index = 0; index < 10_000; index++) fs.linkSync(old, `${old}${index}`)
  await run()
  t.ok(entries().length < 5010)
  t.ok(fs.existsSync(recent))
})

test('a tsconfig.json that cannot be read is named, and the code still runs', async (t) => {
  const cwd = project({ 'tsconfig.json': json({ extends: './gone' }), 'main.ts': 'console.log(1 as number)' })
  const { stdout, stderr } = await exec(process.execPath, ['--require', 'tapwright/register', 'main.ts'], {
    cwd,
  })
  t.equal(stdout, '1\n')
  t.match(stderr, /tsconfig\.json is not used: .*gone/)
})
