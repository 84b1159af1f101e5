// `--changed` runs the test files that git's changes can reach.
const fs = require('node:fs')
const path = require('node:path')
const test = require('tape')
const { repository } = require('../../../cli/repository.js')
const { cjs, esm, passing, tapwright } = require('../../../cli/support.js')
const { write } = require('../../../cli/watching.js')
const { isGreen, project } = require('../../../support/programs.js')

/** A test file whose one test runs this code. */
const doing = (code) =>
  cjs(`
    const fs = require('node:fs')
    test('runs', async () => {
      ${code}
    })`)
const reading = (file) => doing(`fs.readFileSync('${file}')`)

test('without a record, the imports decide', async (t) => {
  const { cwd, git, run } = repository({
    'src/a.js': "require('./deep é.js')",
    'src/deep é.js': '',
    'src/b.js': "// require('./a.js')",
    'a.test.js': cjs("test('a', () => void require('./src/a.js'))"),
    'b.test.js': cjs("test('b', () => void require('./src/b.js'))"),
    'reads.test.js': reading('src/b.js'),
  })
  const none = await tapwright(cwd, ['--changed'])
  isGreen(t, none, 'a run with no changes')
  t.deepEqual(none.lines, ['skip a.test.js', 'skip b.test.js', 'skip reads.test.js'], 'it names each file')
  // This isolation makes no record.
  const changed = () => run('--changed', '--isolation', 'none')
  write(cwd, 'src/deep é.js', '// changed')
  t.deepEqual(await changed(), ['a', 'reads'], 'a module that is imported through another')
  git('stash')
  fs.rmSync(path.join(cwd, 'src/b.js'))
  t.deepEqual(await changed(), ['b', 'reads'], 'a deleted module')
})

test('the changes since a branch was left', async (t) => {
  const { cwd, git, commit, run } = repository({ 'a.test.js': passing('a'), 'b.test.js': passing('b') })
  git('checkout', '-b', 'work')
  write(cwd, 'b.test.js', passing('b on the branch'))
  commit()
  git('checkout', 'main')
  write(cwd, 'a.test.js', passing('a on main'))
  commit()
  git('checkout', 'work')
  t.deepEqual(await run('--changed=main'), ['b'], "only the branch's own")
  for (const [folder, flag, message] of [
    [cwd, '--changed=mian', /found no commit that "mian"/],
    [cwd, '--changed=--output=x', /found no commit/],
    [project(), '--changed', /needs a git repository/],
  ]) {
    const { code, stderr } = await tapwright(folder, [flag])
    t.ok(code === 2 && message.test(stderr), `${flag} is refused with ${message}`)
  }
})

test('a record shows each way in which a test reaches a file', async (t) => {
  // Each way has a file of its own, which is named after it.
  const SEEN = {
    'computed-path': (file) => `fs.readFileSync([__dirname, '${file}'].join('/'))`,
    callback: (file) => `await new Promise((done) => fs.readFile('${file}', done))`,
    promise: (file) => `await fs.promises.readFile(new URL('file://' + __dirname + '/${file}'))`,
    stream: (file) => `for await (const chunk of fs.createReadStream('${file}'));`,
    blob: (file) => `await fs.openAsBlob('${file}')`,
    size: (file) => `fs.statSync('${file}').size`,
    'other-folder': (file) => `process.chdir('data'); fs.readFileSync('../${file}')`,
    package: (file) => `require('reader')('${file}')`,
    'computed-require': (file) => `require('./' + '${file}')`,
    'computed-import': (file) => `await import('./' + '${file}')`,
  }
  const UNSEEN = {
    process: "require('node:child_process').execFileSync(process.execPath, ['--version'])",
    'async-process': "await require('node:events').once(require('node:child_process').exec('exit'), 'close')",
    worker: "new (require('node:worker_threads').Worker)('', { eval: true })",
    opendir: "for await (const entry of await fs.promises.opendir('data'));",
  }
  const { cwd, run } = repository({
    ...Object.fromEntries(Object.entries(UNSEEN).map(([name, code]) => [`${name}.test.js`, doing(code)])),
    ...Object.fromEntries(
      Object.entries(SEEN).flatMap(([name, code]) => [
        [`${name}.test.js`, doing(code(`data/${name}.js`))],
        [`data/${name}.js`, ''],
      ]),
    ),
    'node_modules/reader/index.js': "module.exports = require('node:fs').readFileSync",
    'typescript.test.mts': esm("test('runs', () => import(['./data', 'typed.mts'].join('/')))"),
    'data/typed.mts': 'export const value: number = 1',
    'listing.test.js': doing("fs.readdirSync('listed')"),
    'listed/one.txt': '',
    'optional.test.js': doing("try { require('./optional') } catch {}"),
    'snapshot.test.js': doing('expect(1).toMatchSnapshot()'),
    '__snapshots__/snapshot.test.js.snap': '// Jest Snapshot v1\n\nexports[`runs 1`] = `1`;\n',
    'bystander.test.js': doing(`
      const folder = fs.mkdtempSync(require('node:os').tmpdir() + '/')
      fs.writeFileSync(folder + '/scratch', '')
      fs.readFileSync(folder + '/scratch')
      fs.rmSync(folder, { recursive: true })`),
  })
  isGreen(t, await tapwright(cwd), 'the first run')
  write(cwd, 'notes.md', '')
  t.deepEqual(await run('--changed'), Object.keys(UNSEEN).sort(), 'a file that nothing uses')

  const edited = [...Object.keys(SEEN).map((name) => `data/${name}.js`), 'data/typed.mts']
  for (const file of [...edited, 'listed/two.txt', 'optional.js', '__snapshots__/snapshot.test.js.snap'])
    fs.appendFileSync(path.join(cwd, file), '\n')
  const wanted = [...Object.keys({ ...SEEN, ...UNSEEN }), 'typescript', 'listing', 'optional', 'snapshot']
  t.deepEqual(await run('--changed', '--grep', 'runs'), wanted.sort(), 'all but the bystander')
})

test('what the config and the plugins use counts for every file', async (t) => {
  const { cwd, git, run } = repository({
    'tapwright.config.js': `
      const fs = require('node:fs')
      process.env.LANGUAGE = fs.readFileSync('language.txt', 'utf8')
      const seed = { name: 'seed', setup: () => void fs.readdirSync('seeds') }
      module.exports = { plugins: [seed] }`,
    'language.txt': 'en',
    'seeds/1.sql': '',
    'a.test.js': passing('a'),
  })
  await run()
  for (const [file, wanted] of [
    ['notes.md', []],
    ['seeds/2.sql', ['a']],
    ['language.txt', ['a']],
  ]) {
    write(cwd, file, 'changed')
    t.deepEqual(await run('--changed', '--grep', 'a'), wanted, file)
    git('stash', '--include-untracked')
  }
})

for (const flavour of ['jest', 'vitest']) {
  test(`under --${flavour}, files that share a worker have records of their own`, async (t) => {
    const mocker = flavour === 'jest' ? 'jest' : 'vi'
    const importing = (file, more = '') => `
      import fs from 'node:fs'
      import { value } from '${file}'
      ${more}
      test('runs', () => expect(value).toMatchSnapshot())`
    const { cwd, commit, run } = repository({
      'package.json': '{}',
      'vitest.config.mjs': "export default { test: { globals: true, forceRerunTriggers: ['**/*.trigger'] } }",
      'shared.js': 'export const value = 1',
      'other.js': 'export const value = 2',
      '__mocks__/other.js': 'export const value = 2',
      'fixture.txt': '',
      'a.test.js': importing('./shared', "fs.readFileSync('fixture.txt')"),
      'b.test.js': importing('./shared'),
      'c.test.js': importing('./other', `${mocker}.mock('./other')`),
    })
    const flags = [`--${flavour}`, '--jobs', '1']
    await run(...flags, '-u')
    commit()
    for (const [file, wanted] of [
      ['shared.js', ['a', 'b']],
      ['fixture.txt', ['a']],
      ['__mocks__/other.js', ['c']],
      ['__snapshots__/b.test.js.snap', ['b']],
      ['new.trigger', flavour === 'vitest' ? ['a', 'b', 'c'] : []],
    ]) {
      fs.appendFileSync(path.join(cwd, file), '\n')
      t.deepEqual(await run(...flags, '--changed'), wanted, file)
      commit()
    }
  })
}

test('a local Babel plugin counts for each file that it compiles, though only one test imports it', async (t) => {
  const { cwd, commit, run } = repository({
    'package.json': '{}',
    'babel.config.js': "module.exports = { plugins: ['./plugin.js'] }",
    'plugin.js': `
      const text = require('./text.js')
      module.exports = () => ({
        visitor: {
          StringLiteral({ node }) {
            if (node.value === 'BUILT_IN') node.value = text
          },
        },
      })`,
    'text.js': "module.exports = 'one'",
    'a.test.js': "test('a', () => expect(require('./text.js')).toBeDefined())",
    'b.test.js': "test('b', () => expect('BUILT_IN').toBe('one'))",
  })
  write(cwd, 'other.js', '')
  t.deepEqual(await run('--jest', '--changed'), [], 'with no record, other code reaches neither')
  write(cwd, 'text.js', "module.exports = 'one' // edited")
  t.deepEqual(await run('--jest', '--changed', '--jobs', '1'), ['a', 'b'], 'with no record')
  commit()
  write(cwd, 'text.js', "module.exports = 'two'")
  t.deepEqual((await tapwright(cwd, ['--jest', '--changed'])).lines, ['ok a', 'not ok b'], 'with one')
})

test("what Vite's plugins and Jest's transformers read counts too", async (t) => {
  const { cwd, run } = repository({
    'package.json': '{}',
    'vitest.config.mjs': `
      import fs from 'node:fs'
      const transform = (code) => code.replace('BUILT_IN', () => fs.readFileSync('text.js', 'utf8'))
      export default { plugins: [{ name: 'build in', transform }], test: { globals: true } }`,
    'jest.config.js': "module.exports = { transform: { 'b.test.js$': './transformer.js' } }",
    'transformer.js': `
      const process = (code) => ({ code: code.replace('BUILT_IN', require('node:fs').readFileSync('text.js', 'utf8')) })
      module.exports = { process, getCacheKey: (code) => process(code).code }`,
    'text.js': '1',
    'other.js': '',
    'a.test.js': "test('a', () => void require('./text.js'))",
    'b.test.js': "test('b', () => expect(BUILT_IN).toBe(1))",
  })
  for (const flag of ['--vitest', '--jest']) {
    write(cwd, 'text.js', '1')
    await run(flag)
    write(cwd, 'other.js', `// ${flag}`)
    t.deepEqual(await run(flag, '--changed'), [], `${flag}: another file`)
    write(cwd, 'text.js', '2')
    t.deepEqual((await tapwright(cwd, [flag, '--changed'])).lines, ['ok a', 'not ok b'], flag)
  }
})
