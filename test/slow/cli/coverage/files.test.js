// What coverage writes and removes, and what it must leave alone.
const { spawnSync } = require('node:child_process')
const fs = require('node:fs')
const path = require('node:path')
const { pathToFileURL } = require('node:url')
const test = require('tape')
const { ROOT, exec, isGreen, isRed, project } = require('../../../support/programs.js')
const { MAIN, cjs, read, tapwright } = require('../../../cli/support.js')

const MINE = 'my own text\n'
const OLD_PROFILE = '{"result":[{"scriptId":"1","url":"","functions":[]}]}'
const FILES = {
  'src/half.js': 'exports.used = () => 1\nexports.unused = () => 2\n',
  'a.test.js': cjs(`
    require('fs').writeFileSync('ran', '')
    test('a', () => expect(require('./src/half.js').used()).toBe(1))`),
}
/** The plugin as the command makes it for a config of Jest or Vitest, which may give a reporter options. */
const configured = (settings, files) => ({
  ...FILES,
  'tapwright.config.js': `
    const { measureCoverage } = require(${JSON.stringify(path.join(ROOT, 'dist/cli/plugins/coverage.js'))})
    module.exports = { isolation: 'none', plugins: [measureCoverage(${JSON.stringify(settings)})] }`,
  ...files,
})
const list = (cwd, folder) => fs.readdirSync(path.join(cwd, folder)).sort()

test("a report that would replace a user's file is refused before anything runs", async (t) => {
  const cases = [
    { file: 'index.html', reporter: 'html', reportsDirectory: '.' },
    { file: 'coverage/src/index.html', reporter: 'html' },
    { file: 'coverage/half.js.html', reporter: 'html' },
    { file: 'coverage/lcov-report/base.css' },
    { file: 'coverage/bundle.js', reporter: 'html-spa' },
    { file: 'coverage/lcov.info' },
    { file: 'coverage/coverage-final.json', reporter: ['text', 'json'] },
    { file: 'notes.txt', reporter: [['text', { file: '../notes.txt' }]] },
    { file: 'coverage', says: /but coverage is a file.*set reportsDirectory/ },
    { file: 'raw', tempDirectory: 'raw/v8', says: /but raw is a file.*set tempDirectory/ },
  ]
  const check = async ({ file, says, ...settings }) => {
    const run = await tapwright(configured(settings, { [file]: MINE }))
    t.match(run.stderr, says ?? new RegExp(`would replace ${file}, which.*reportsDirectory: `), file)
    t.deepEqual([run.code, read(run.cwd, file), read(run.cwd, 'ran')], [2, MINE, undefined], file)
  }
  await Promise.all(cases.map(check))
})

test('a file that a test puts in the way is kept too', async (t) => {
  const writer = cjs("test('b', () => require('fs').writeFileSync('coverage/lcov.info', 'mine'))")
  const run = await tapwright(configured({}, { 'b.test.js': writer }))
  isRed(t, run, /would replace coverage\/lcov\.info/)
  t.equal(read(run.cwd, 'coverage/lcov.info'), 'mine')
})

test('every reporter replaces its earlier report, and nothing beside it', async (t) => {
  const reporter = [
    ...['html', 'json', 'json-summary', 'cobertura', 'clover', 'v8'],
    ['lcov', { projectRoot: 'src' }],
    ['html-spa', { subdir: 'spa' }],
    ...['text', 'text-summary', 'teamcity'].map((name) => [name, { file: `${name}.txt` }]),
  ]
  const mine = ['notes.md', 'python/index.html', 'v8/coverage-final.json', '.profiles/notes.md']
  const files = Object.fromEntries(mine.map((name) => [`coverage/${name}`, MINE]))
  const cwd = project(configured({ reporter }, files))
  for (const name of ['the first run', 'the second run']) isGreen(t, await tapwright(cwd), name)
  for (const name of mine) t.equal(read(cwd, `coverage/${name}`), MINE, name)
  t.match(read(cwd, 'coverage/lcov.info'), /^SF:half\.js$/m, "a reporter's options reach it")
  t.equal(list(cwd, 'coverage/v8').length, 2, 'only the last profile is kept')
})

test('tempDirectory and clean decide which profiles stay', async (t) => {
  const cases = [
    { settings: { tempDirectory: 'raw' }, keepsOld: false, keepsNew: true },
    { settings: { tempDirectory: 'raw', clean: true }, keepsOld: false, keepsNew: false },
    { settings: { clean: false }, folder: 'coverage/.profiles', keepsOld: true, keepsNew: true },
  ]
  const check = async ({ settings, folder = 'raw', keepsOld, keepsNew }) => {
    const files = { [`${folder}/coverage-mine.json`]: MINE, [`${folder}/coverage-old.json`]: OLD_PROFILE }
    const run = await tapwright(configured({ reporter: 'none', ...settings }, files))
    const name = JSON.stringify(settings)
    const left = list(run.cwd, folder).map((file) => file.replace(/-[\da-f-]{36}\./, '-new.'))
    const wanted = ['mine', keepsNew && 'new', keepsOld && 'old'].filter(Boolean)
    isGreen(t, run, name)
    t.deepEqual(
      left.sort(),
      wanted.map((kind) => `coverage-${kind}.json`),
      name,
    )
  }
  await Promise.all(cases.map(check))
})

const hasScript = process.platform === 'linux' && spawnSync('script', ['--version']).status === 0

test("on a terminal, the table's files are links", { skip: !hasScript && 'it needs script' }, async (t) => {
  const cases = [
    { hyperlinks: undefined, scheme: 'file://' },
    { hyperlinks: 'vscode', scheme: 'vscode://file' },
    { hyperlinks: false },
  ]
  const check = async ({ hyperlinks, scheme }) => {
    const cwd = project(configured({ reporter: 'text', hyperlinks }))
    const env = { TERM: 'xterm', NODE: process.execPath, MAIN }
    const { stdout } = await exec('script', ['-qec', '"$NODE" "$MAIN"', '/dev/null'], { cwd, env })
    const { pathname } = pathToFileURL(path.join(cwd, 'src/half.js'))
    const name = scheme ? `\x1b]8;;${scheme}${pathname}\x07half.js\x1b]8;;\x07` : 'half.js'
    t.ok(stdout.includes(` ${name} `), `hyperlinks: ${hyperlinks}`)
  }
  await Promise.all(cases.map(check))
})
