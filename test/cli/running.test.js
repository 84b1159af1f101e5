const fs = require('node:fs')
const path = require('node:path')
const test = require('tape')
const { isGreen, isRed, node, project } = require('../support/programs.js')
const { cjs, esm, failing, passing, read, tapwright, underBoth, withoutPeers } = require('./support.js')

const STRIPS_TYPES = Boolean(process.features.typescript)

test('files run side by side, and are reported in order whatever finished first', async (t) => {
  const run = await tapwright(
    {
      'a.test.js': cjs(`test('slow', async () => {
        while (!require('fs').existsSync('b.done')) await new Promise((resolve) => setTimeout(resolve, 10))
      })`),
      'b.test.js': `process.on('exit', () => require('fs').writeFileSync('b.done', ''));${passing('quick')}`,
    },
    ['--jobs', '2'],
  )
  isGreen(t, run)
  t.deepEqual(run.lines, ['ok slow', 'ok quick'])
})

test('--jobs 1 runs one file at a time, each in its own process', async (t) => {
  const source = cjs(`test('alone', async () => {
    require('fs').mkdirSync('lock')
    console.log(process.pid)
    await new Promise((resolve) => setTimeout(resolve, 100))
    require('fs').rmdirSync('lock')
  })`)
  const files = { 'a.test.js': source, 'b.test.js': source }
  for (const [isolation, run] of await underBoth(files, ['--jobs', '1'])) {
    isGreen(t, run)
    t.equal(new Set(run.logs).size, isolation === 'none' ? 1 : 2, `with isolation ${isolation}`)
  }
})

test('one file comes out as it does from node alone', async (t) => {
  const cwd = project({
    'a.test.js': cjs(String.raw`
      test('plain', () => console.log('not ok 7\nBail out!\n| x'))
      describe('ok then', () => {
        for (const name of ['a\\\\b', '- dash', 'x # TODO y', 'issue #4', 'two\nlines', '日本 😀 {'])
          test(name, () => expect({ text: name + '\n...\n', n: [1] }).toEqual({ text: '', n: [2] }))
        test.skip('skipped', () => {})
        test.todo('later')
      })
      test('sets', () => expect(new Set([1n])).toEqual(new Map()))
      test('throws', () => { throw new Error('a\n\n  b', { cause: 1 }) })`),
  })
  const alone = await node(['a.test.js'], { cwd })
  t.equal(alone.failures.length, 8)
  for (const [isolation, run] of await underBoth(cwd))
    t.deepEqual([run.stdout, run.code], [alone.stdout, 1], `with isolation ${isolation}`)
})

test('.only, test.timeout and top-level hooks belong to their own file', async (t) => {
  const files = {
    'a.test.js': cjs(`test.timeout = 20
      beforeEach(() => console.log('before a'))
      afterAll(() => console.log('after a'))
      test.only('marked', () => {})
      test('unmarked', () => {})`),
    'b.test.mjs': esm(`await null
      test('waits', () => new Promise((resolve) => setTimeout(resolve, 80)))`),
    'c.test.mjs': esm("test('last', () => expect(test.timeout).toBe(undefined))"),
  }
  for (const [isolation, run] of await underBoth(files)) {
    isGreen(t, run, isolation)
    t.deepEqual(
      run.lines,
      ['ok marked', 'skip unmarked', 'ok waits', 'ok last'],
      `with isolation ${isolation}`,
    )
    t.deepEqual(run.logs, ['before a', 'after a'], `with isolation ${isolation}`)
  }
  for (const [, run] of await underBoth(files, ['a.test.js'], { env: { CI: 'true' } }))
    isRed(t, run, /\.only/)
})

test('modules with a top-level await, and tests that are declared late, all run', async (t) => {
  const user = (name) =>
    esm(`import { value } from './slow.mjs'; await test('${name}', () => expect(value).toBe(1))`)
  const files = {
    'slow.mjs': 'export const value = await Promise.resolve(1)',
    'a.test.mjs': user('a'),
    'b.test.mjs': user('b'),
    'c.test.js': cjs("setTimeout(() => test('late', () => expect(1).toBe(2)), 200)"),
  }
  for (const [isolation, run] of await underBoth(files)) {
    isRed(t, run, /late/)
    t.deepEqual(run.lines, ['ok a', 'ok b', 'not ok late'], `with isolation ${isolation}`)
  }
})

test('--grep and --only apply across files', async (t) => {
  const cwd = project({
    'a.test.js': cjs(
      "describe('users', () => test('load', (t) => { t('===', 1, 1) })); test('other', () => {})",
    ),
    'b.test.js': failing('bad'),
    'c.test.js': cjs("describe.only('marked', () => test('inside', () => {}))"),
  })
  for (const [isolation, run] of await underBoth(cwd, ['--grep', 'users load'])) {
    isGreen(t, run)
    t.deepEqual(run.lines.slice(1), ['skip other', 'skip bad', 'skip inside'], `with isolation ${isolation}`)
  }
  for (const [isolation, run] of await underBoth(cwd, ['--only=describe'], { env: { CI: 'true' } })) {
    t.deepEqual(
      [run.code, run.lines],
      [1, ['skip load', 'ok other', 'not ok bad', 'ok inside']],
      `with isolation ${isolation}`,
    )
  }
  for (const [, run] of await underBoth(cwd, ['--grep', 'nothing']))
    isRed(t, run, /no test matches --grep "nothing"/)
  for (const [, run] of await underBoth(cwd, ['--only', 'b.test.js'])) isRed(t, run, /no test matches --only/)
})

test('tests that a filter cannot reach do not count as a match', async (t) => {
  const files = { 'a.test.js': "require('tape')('from tape', (t) => { t.pass(); t.end() })" }
  isRed(t, await tapwright(files, ['--grep', 'typo']), /no test matches/)
  isGreen(t, await tapwright(files, ['--grep', 'from tape']))
})

test('--bail starts no file after a failure', async (t) => {
  const files = { 'a.test.js': `${failing('bad')};test('next', () => {})`, 'b.test.js': passing('b') }
  for (const [isolation, run] of await underBoth(files, ['--bail', '--jobs', '1'])) {
    isRed(t, run, /bad/)
    t.deepEqual(run.lines, ['not ok bad', 'skip next', 'skip b.test.js'], `with isolation ${isolation}`)
  }
})

test('--import loads files and packages first, in order, and their hooks apply to each file', async (t) => {
  const files = {
    'tapwright.config.js': "module.exports = { import: 'first.js' }",
    'first.js': cjs("globalThis.seen = ['first']; beforeEach(() => console.log('hook'))"),
    'node_modules/pack/package.json': '{ "exports": { "import": "./index.mjs" } }',
    'node_modules/pack/index.mjs': "seen.push('pack')",
    'a.test.js': cjs("test('a', () => expect(seen).toEqual(['first', 'pack']))"),
    'b.test.js': passing('b'),
  }
  for (const [isolation, run] of await underBoth(files, ['--import', 'pack'])) {
    isGreen(t, run)
    t.deepEqual(run.logs, ['hook', 'hook'], `with isolation ${isolation}`)
  }
  for (const [, run] of await underBoth({ 'a.test.js': passing('a') }, ['--import', 'gone']))
    isRed(t, run, /Cannot find package 'gone'/)
})

test('TypeScript and TSX run, and failures point at their own lines', async (t) => {
  const files = {
    'colour.ts': 'export enum Colour { Red }',
    'a.test.ts': esm(`import { Colour } from './colour'
      interface Unused { a: string }
      test('enum', () => expect<number>(Colour.Red).toBe(1))`),
    'b.test.tsx': esm(`const React = { createElement: (tag: string) => tag }
      test('jsx', () => expect(<b />).toBe('i'))`),
    'c.test.mts': esm(`type Id = number

      test('types only', () => expect(1 as Id).toBe(2))`),
  }
  for (const [isolation, run] of await underBoth(files)) {
    t.deepEqual(run.lines, ['not ok enum', 'not ok jsx', 'not ok types only'], `with isolation ${isolation}`)
    t.deepEqual(
      run.failures.map(({ diag }) => /\w\.test\.\w+:\d+/.exec(diag.at)?.[0]),
      ['a.test.ts:3', 'b.test.tsx:2', 'c.test.mts:3'],
      `with isolation ${isolation}`,
    )
    t.equal(run.stderr, '', `with isolation ${isolation}`)
  }
})

test('without esbuild, TypeScript that needs it gets the install command', async (t) => {
  const run = withoutPeers({
    'a.test.mts': esm("test('typed', (): void => {})"),
    'b.test.mts': esm("enum A { x }; test('enum', () => {})"),
    'c.test.js': passing('plain'),
  })
  for (const isolation of ['process', 'none']) {
    const { lines, stdout, code } = await run(['--isolation', isolation])
    t.deepEqual(
      [code, lines[0] === 'ok typed', lines.at(-1)],
      [1, STRIPS_TYPES, 'ok plain'],
      `with isolation ${isolation}`,
    )
    t.match(stdout, /npm install --save-dev esbuild/)
  }
  isRed(t, await run(['--coverage']), /npm install --save-dev c8/)
})

test('pages, JSON files and exercises go to their loaders', async (t) => {
  const files = {
    'a.test.html':
      "<p>hi</p><script>test('page', () => expect(document.querySelector('p').textContent).toBe('hi'))</script>",
    'b.test.json': JSON.stringify({
      html: '<p>hi</p>',
      tests: "it('json', function () { (1).should.eql(1) })",
    }),
    'c.test.yml':
      'source: "function f() {}"\nexpectations:\n  - { binding: "*", inspection: "Declares:f" }\n',
    'd.test.json': '{ broken',
  }
  for (const [isolation, run] of await underBoth(files)) {
    isRed(t, run, /d\.test\.json/)
    t.deepEqual(
      run.points.map(({ ok }) => ok),
      [true, true, true, false],
      `with isolation ${isolation}`,
    )
  }
  const filtered = await tapwright(files, ['c.test.yml', '--grep', 'nothing'])
  t.deepEqual(
    filtered.points.map(({ skip }) => Boolean(skip)),
    [true, false],
    'filters reach a data file',
  )
})

test('on Windows, where every file passes for executable, an unknown extension goes to Node', async (t) => {
  const cwd = project({
    'windows.cjs': "Object.defineProperty(process, 'platform', { value: 'win32' })",
    'a.es6': passing('a'),
  })
  fs.chmodSync(path.join(cwd, 'a.es6'), 0o755)
  const env = { NODE_OPTIONS: '--require ./windows.cjs', TEMP: cwd }
  const run = await tapwright(cwd, ['a.es6'], { env })
  isGreen(t, run)
  t.deepEqual(run.lines, ['ok a'])
})

test('--junit counts the failures of each file and of the run', async (t) => {
  const files = { 'a.test.js': failing('a'), 'b.test.js': passing('b') }
  const { cwd } = await tapwright(files, ['--isolation', 'none', '--junit', 'results.xml'])
  const counts = read(cwd, 'results.xml').match(/ failures="\d+"/g)
  t.deepEqual(counts, [' failures="1"', ' failures="1"', ' failures="0"'])
})
