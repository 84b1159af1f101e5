// Which file starts first. A plugin notes the order, so that no test here depends on the speed of the machine.
const fs = require('node:fs')
const path = require('node:path')
const test = require('tape')
const { isGreen, project } = require('../../support/programs.js')
const { passing, printing, read, tapwright } = require('../../cli/support.js')

const RECORD = path.join('node_modules', '.cache', 'tapwright', 'durations.json')
const CONFIG = `module.exports = {
  jobs: 2,
  plugins: [{ name: 'order', onTestProcess: (child, file) => console.error(file[0]) }],
}`

/** A project with a file for each letter of `sources`, and a record of the `durations` of an earlier run. */
function projectWith(sources, durations) {
  const files = Object.entries(sources).map(([letter, source]) => [`${letter}.test.js`, source])
  const cwd = project({ ...Object.fromEntries(files), 'tapwright.config.js': CONFIG, [RECORD]: '' })
  const entries = Object.entries(durations).map(([letter, ms]) => [path.join(cwd, `${letter}.test.js`), ms])
  fs.writeFileSync(path.join(cwd, RECORD), JSON.stringify(entries))
  return cwd
}

const THREE = { a: passing('a'), b: passing('b'), c: passing('c') }
const startOrder = ({ stderr }) => stderr.replaceAll('\n', '')
const recorded = (cwd) =>
  Object.fromEntries(JSON.parse(read(cwd, RECORD)).map(([file, ms]) => [path.basename(file)[0], ms]))

test('new files start first, then the slowest, and the document keeps its order', async (t) => {
  const cwd = projectWith(THREE, { a: 0, b: 9e6, deleted: 5 })
  const run = await tapwright(cwd)
  isGreen(t, run)
  t.equal(startOrder(run), 'cba')
  t.deepEqual(run.lines, ['ok a', 'ok b', 'ok c'])
  const { a, b, ...others } = recorded(cwd)
  t.ok(a > 0 && b < 9e6, 'the record has the new durations')
  t.deepEqual(Object.keys(others), ['c'], 'it gains the new file, and loses the deleted one')
})

test('--jobs 1 and --bail keep the order of the document, and a filtered run is not recorded', async (t) => {
  const durations = { a: 1, b: 2 }
  const check = async (args) => {
    const cwd = projectWith({ a: THREE.a, b: THREE.b }, durations)
    t.equal(startOrder(await tapwright(cwd, [...args, '--grep', 'a'])), 'ab', `the order with ${args[0]}`)
    t.deepEqual(recorded(cwd), durations, 'the record is as it was')
  }
  await Promise.all([['--jobs', '1'], ['--bail']].map(check))
})

test('a shard has the same files whatever the record says, and keeps the durations of the others', async (t) => {
  const cwd = projectWith(THREE, { a: 1, b: 9e6, c: 2 })
  const run = await tapwright(cwd, ['--shard', '1/2'])
  t.deepEqual([startOrder(run), run.lines, recorded(cwd).b], ['ca', ['ok a', 'ok c'], 9e6])
})

test('a record that is damaged, or cannot be written, costs nothing', async (t) => {
  const damaged = project({ 'a.test.js': THREE.a, [RECORD]: '[["a.test.js", 1], nul' })
  const blocked = project({ 'a.test.js': THREE.a, [path.join(RECORD, 'folder')]: '' })
  for (const run of await Promise.all([tapwright(damaged), tapwright(blocked)])) {
    isGreen(t, run)
    t.equal(run.stderr, '')
  }
  t.deepEqual(Object.keys(recorded(damaged)), ['a'], 'the damaged record is replaced')
  const drafts = fs
    .readdirSync(path.dirname(path.join(blocked, RECORD)))
    .filter((name) => /json\./.test(name))
  t.deepEqual(drafts, [], 'no draft is left')
})

test('with --force-exit, files that wait to be ended cannot take every place', async (t) => {
  const idle = `setInterval(() => {}, 1000);${printing('TAP version 13\nok 1 idle\n1..1\n')}`
  const cwd = projectWith({ a: THREE.a, b: idle, c: idle }, { a: 1, b: 2, c: 3 })
  const run = await tapwright(cwd, ['--force-exit', '--timeout', '30000'])
  isGreen(t, run)
  t.equal(startOrder(run), 'acb')
})
