const { spawnSync } = require('node:child_process')
const test = require('tape')
const { exec, project } = require('../../../support/programs.js')
const { IS_WINDOWS, MAIN, cjs, passing, tapwright, underBoth } = require('../../../cli/support.js')

const FILES = {
  'a.test.js': cjs(`
describe('users', () => {
  test('loads', () => {
    console.log('a log line')
    expect({ name: 'Ada', age: 37 }).toEqual({ name: 'Ada', age: 36 })
  })
  test.skip('later')
})`),
  'b.test.js': passing('quiet'),
}

test('spec shows a line a file, then each failure with its diff and source, then the box', async (t) => {
  for (const [isolation, run] of await underBoth(FILES, ['--reporter', 'spec'])) {
    const [body, box] = run.stdout.replace(/ {2}[\d.]+ m?s$/gm, '').split('╭')
    t.equal(
      body,
      `┌ a.test.js
│ a log line
✖ a.test.js  1 failed, 1 skipped
    users > loads
✔ b.test.js  1 passed

✖ users > loads

  .age: expected 36, got 37

  - actual  + expected

   {
     "name": "Ada",
  -  "age": 37
  +  "age": 36
   }

  a.test.js:5:38
    4 │     console.log('a log line')
  > 5 │     expect({ name: 'Ada', age: 37 }).toEqual({ name: 'Ada', age: 36 })
      │                                      ^
    6 │   })

`,
      `with isolation ${isolation}`,
    )
    t.match(
      box,
      /│ FAIL {2}1 failed {2}1 passed {2}1 skipped +│\n│ 2 files {2}[\d.]+ m?s[\s\S]*Slowest files[\s\S]*a\.test\.js/,
    )
    t.equal(run.code, 1, `with isolation ${isolation}`)
  }
})

test('spec shows failures that belong to no test, and says PASS only for a green run', async (t) => {
  const [red, green] = await Promise.all([
    tapwright({ 'a.test.js': "console.error('the reason')" }, ['--reporter', 'spec', 'a.test.js', 'gone.js']),
    tapwright(FILES, ['--reporter', 'spec', 'b.test.js']),
  ])
  t.match(
    red.stdout,
    /✖ gone\.js does not exist[\s\S]*✖ a\.test\.js printed no TAP\s+the reason[\s\S]*FAIL {2}2 failed/,
  )
  t.match(green.stdout, /PASS {2}1 passed/)
  t.deepEqual([red.code, green.code], [1, 0])
})

test('the summary names the three slowest tests, the slowest first', async (t) => {
  // The tests move the clock that times them, so the load of the machine cannot change their order.
  const files = {
    'clock.js':
      'const real = process.uptime; globalThis.skipped = 0; process.uptime = () => real() + skipped',
    'a.test.js': cjs(`
const takes = (seconds) => () => expect((globalThis.skipped += seconds)).toBeGreaterThan(0)
test('third', takes(20)); test('fourth', takes(10)); describe('db', () => test('first\\x1b[2J', takes(40)))`),
    'b.test.js': cjs("test('second', () => expect((globalThis.skipped += 30)).toBe(0)); test.skip('never')"),
  }
  const env = { NODE_OPTIONS: '--require ./clock.js' }
  for (const [isolation, { stdout }] of await underBoth(files, ['--reporter', 'spec'], { env })) {
    const rows = stdout.split('Slowest tests')[1].matchAll(/^│ (\d)\d\.\d s {2}(.*?) *│$/gm)
    t.deepEqual(
      [...rows].map(([, tens, name]) => `${tens}0 ${name}`),
      ['40 a.test.js > db > first\\u001b[2J', '30 b.test.js > second', '20 a.test.js > third'],
      isolation,
    )
  }
})

test('the box fits narrow terminals and wide characters', async (t) => {
  const widthOf = (row) => row.replace(/[\u3040-\u9fff😀]/gu, '..').length
  const cwd = project({ '日本語のとても長い名前のテスト😀.test.js': passing('a'), ...FILES })
  for (const columns of [10, 24, 25, 80]) {
    const { stdout } = await tapwright(cwd, ['--reporter', 'spec', '--isolation', 'none'], {
      env: { COLUMNS: `${columns}` },
    })
    const widths = new Set(stdout.slice(stdout.indexOf('╭')).trimEnd().split('\n').map(widthOf))
    t.ok(widths.size === 1 && [...widths][0] <= columns, `${columns} columns`)
  }
})

test("users' text cannot steer the terminal", async (t) => {
  const source = cjs(
    "test('a\\x1b[2Jb', () => { console.log('\\x1b[2J'); throw new Error('\\x1b[2J') }) // \x1b[2J",
  )
  // Windows allows no control character in a file's name.
  const file = IS_WINDOWS ? 'a.test.js' : 'a\x1b[2J.test.js'
  const { stdout } = await tapwright({ [file]: source }, ['--reporter', 'spec'])
  t.ok(stdout.includes('a\\u001b[2Jb') && !stdout.includes('\x1b'))
})

const LINK = '\x1b]8;;file:///a.js\x07a.js\x1b]8;;\x07'
const hasScript = process.platform === 'linux' && spawnSync('script', ['--version']).status === 0

test('on a terminal spec is the default, with colours and live progress', { skip: !hasScript }, async (t) => {
  const cwd = project({
    ...FILES,
    'tapwright.config.js': `module.exports = {
      plugins: [{ name: 'links', teardown: () => console.log(${JSON.stringify(`${LINK}\x1b[2J`)}) }],
    }`,
    'c.test.js': cjs(`
      test('slow', () => new Promise((done) => setTimeout(done, 300)))
      test('a long line', () => {
        const text = 'Your order was shipped to Main Street on Monday'
        expect(text).toBe(text.replace('Main', 'Mean'))
      })`),
  })
  const onTerminal = (env) =>
    exec('script', ['-qec', '"$NODE" "$MAIN"', '/dev/null'], {
      cwd,
      env: { TERM: 'xterm', NODE: process.execPath, MAIN, ...env },
    })
  const [coloured, plain] = await Promise.all([onTerminal(), onTerminal({ NO_COLOR: '1' })])
  t.equal(coloured.code, 1)
  t.ok(coloured.stdout.includes('\x1b[31m-  "age": 37') && coloured.stdout.includes('\x1b[32m+  "age": 36'))
  for (const marked of ['to M\x1b[7mai\x1b[27mn Street', 'to M\x1b[7mea\x1b[27mn Street'])
    t.ok(coloured.stdout.includes(marked), 'the characters that differ in a long line are marked')
  t.match(coloured.stdout, /\d\/3 files/)
  t.ok(coloured.stdout.includes(`${LINK}\\u001b[2J`), "a plugin's links are kept, but no other escape")
  t.ok(plain.stdout.includes('FAIL') && !plain.stdout.includes('\x1b[31m'))
})
