// The index of the examples, the pack of matchers as its users get it, and Stryker as the manual sets it up.
const fs = require('node:fs')
const path = require('node:path')
const test = require('tape')
const { cjs, read, tapwright } = require('../../cli/support.js')
const { ROOT, bin, isRed, node, project } = require('../../support/programs.js')

const EXAMPLES = path.join(ROOT, 'examples')
const PACK = path.join(EXAMPLES, 'matcher-pack')
const textOf = (folder, name) => read(folder, name).replaceAll('\r\n', '\n')

/** The files that the samples of a page of the manual are saved as. The first sample of a name counts. */
function samplesOf(page) {
  const blocks = [...textOf(ROOT, page).matchAll(/^```.* title="(.+?)".*\n([\s\S]*?)^```$/gm)]
  return Object.fromEntries(blocks.reverse().map(([, name, text]) => [name, text]))
}

test('the index lists every example, and nothing else', (t) => {
  const links = textOf(EXAMPLES, 'README.md').match(/(?<=\]\()[^)]+/g)
  const unlisted = fs.readdirSync(EXAMPLES).filter((name) => name !== 'README.md' && !links.includes(name))
  t.deepEqual(unlisted, [], 'examples without a row')
  t.deepEqual(
    links.filter((link) => !fs.existsSync(path.join(EXAMPLES, link))),
    [],
    'rows without an example',
  )
  t.end()
})

test('the manual shows the pack as it is, and so runs its test', (t) => {
  const samples = samplesOf('docs/matchers.md')
  for (const name of ['index.ts', 'index.test.ts'])
    t.equal(samples[`order-matchers/${name}`], textOf(PACK, name), name)
  t.end()
})

/** The files that the pack publishes, as they lie in a user's project. */
async function builtPack(t) {
  const cwd = project(Object.fromEntries(fs.readdirSync(PACK).map((name) => [name, read(PACK, name)])))
  const { stdout, code } = await node([bin('typescript')], { cwd })
  t.deepEqual([stdout, code], ['', 0], 'the pack builds')
  const published = ['package.json', ...fs.readdirSync(path.join(cwd, 'dist')).map((name) => `dist/${name}`)]
  return Object.fromEntries(published.map((name) => [`node_modules/order-matchers/${name}`, read(cwd, name)]))
}

test('the published files of the pack work, and are typed', async (t) => {
  const cwd = project({
    ...(await builtPack(t)),
    'styles.test.mts': `
      import 'order-matchers'
      import 'tapwright/strict-types'
      import { assert, expect, test } from 'tapwright'
      assert('on the queue', () => [1, 2]).toBeAscending()
      test('as an operator', (t) => t('!toBeAscending', [2, 1]))
      test('nested', () => expect({ list: [1, 2] }).toEqual({ list: expect.toBeAscending() }))
      // @ts-expect-error: it takes an array
      export const wrongValue = () => expect('123').toBeAscending()
      // @ts-expect-error: it takes no argument
      export const wrong = () => expect([1]).toBeAscending(1)`,
    'failing.test.cjs': cjs(`
      require('order-matchers')
      require('tapwright/strict-types')
      test('with expect', () => expect([2, 1]).toBeAscending())`),
  })
  const flags = '--ignoreConfig --noEmit --strict --module nodenext'.split(' ')
  const [run, types] = await Promise.all([
    tapwright(cwd, ['--strict-checks']),
    node([bin('typescript'), ...flags, 'styles.test.mts'], { cwd }),
  ])
  t.deepEqual(
    run.points.map(({ ok }) => ok),
    [false, true, true, true],
    'the four styles',
  )
  isRed(t, run, /1 at index 1 comes after 2/, 'a failing CommonJS test')
  t.deepEqual([types.stdout, types.code], ['', 0], 'the types')
})

test("Stryker's TAP runner tells the changes that a test notices from the others", async (t) => {
  const samples = samplesOf('docs/coverage.md')
  const names = ['stryker.config.json', 'src/maths.mjs', 'maths.test.mjs']
  const cwd = project(Object.fromEntries(names.map((name) => [name, samples[name]])))
  const run = await node([bin('@stryker-mutator/core'), 'run', '--reporters', 'json', '--concurrency', '1'], {
    cwd,
  })
  t.equal(run.code, 0, 'it runs to its end')
  const { mutants } = JSON.parse(read(cwd, 'reports/mutation/mutation.json')).files['src/maths.mjs']
  const statusesIn = (line) =>
    mutants.filter(({ location }) => location.start.line === line).map(({ status }) => status)
  t.deepEqual(statusesIn(1), ['Killed', 'Killed'], 'both changes to the function that is tested')
  t.deepEqual(statusesIn(2).sort(), ['NoCoverage', 'Survived'], 'no change to the other one')
})
