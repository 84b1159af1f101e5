const path = require('node:path')
const test = require('tape')
const { JSDOM } = require('jsdom')
const { isRed, project } = require('../support/programs.js')
const { cjs, read, tapwright, underBoth } = require('./support.js')

const ODD = '<b a="1">&amp; ]]> 100%, x::y\n::warning::z \u001b[31m\u0000 \ud800 😀'
const FILES = {
  'a,b.test.js': cjs(`describe('group', () => {
  test('slow', () => new Promise((go) => setTimeout(go, 30)))
  test.skip('later', () => {})
  test('differs', () => expect({ a: 1 }).toEqual({ a: 2 }))
})
test(${JSON.stringify(ODD)}, () => { throw new Error(${JSON.stringify(ODD)}) })`),
  'broken.test.js': "throw new Error('cannot load')",
}

/** Parses a report with a strict XML parser, which throws unless it is well formed. */
function junitOf(cwd, name) {
  const { document } = new JSDOM(read(cwd, name), { contentType: 'text/xml' }).window
  const attributesOf = (element) =>
    Object.fromEntries([...element.attributes].map((one) => [one.name, one.value]))
  const all = (tag) =>
    [...document.querySelectorAll(tag)].map((element) => ({
      ...attributesOf(element),
      text: element.textContent,
    }))
  return {
    total: all('testsuites')[0],
    suites: all('testsuite'),
    cases: all('testcase'),
    failures: all('failure'),
  }
}

test('--junit writes each test with its time, file and failure, beside the normal output', async (t) => {
  for (const [isolation, run] of await underBoth(FILES, ['--junit', 'out/deep/junit.xml', '.', 'gone.js'])) {
    isRed(t, run, /differs/, isolation)
    const { total, suites, cases, failures } = junitOf(run.cwd, 'out/deep/junit.xml')
    t.deepEqual([total.tests, total.failures], [`${run.points.length}`, `${run.failures.length}`])
    t.deepEqual(
      suites.map(({ name, tests, failures, skipped }) => `${name} ${tests} ${failures} ${skipped}`),
      ['tapwright 1 1 0', 'a,b.test.js 4 2 1', 'broken.test.js 1 1 0'],
    )
    const [, slow, , differs, odd] = cases
    t.deepEqual([slow.name, slow.file, Number(slow.time) >= 0.02], ['group > slow', 'a,b.test.js', true])
    t.equal(differs.line, '4')
    t.match(failures[1].message, /\.a: expected 2, got 1/)
    t.match(failures[1].text, /^- .*1.*\n\+ .*2[\s\S]*^a,b\.test\.js:4:/m)
    t.equal(odd.name, '<b a="1">&amp; ]]> 100%, x::y\\n::warning::z \\u001b[31m\\u0000 \\ud800 😀')
    t.match(failures[2].message, /<b a="1">&amp; \]\]> 100%, x::y\n::warning::z/)
    t.match(failures[3].text, /cannot load/)
  }
})

test('a JUnit file is never left green by a run that is not', async (t) => {
  const cwd = project({
    'junit.xml': '<testsuites failures="0"/>',
    'killed.js': `require('child_process').spawnSync(process.execPath, ['-e', 'process.kill(process.ppid, 9)'])`,
    'blocks.js': cjs(
      "test('a', () => { const fs = require('fs'); fs.rmSync('late.xml'); fs.mkdirSync('late.xml') })",
    ),
    'plugin.cjs':
      "module.exports = { plugins: [{ name: 'p', setup({ configs }) { configs.junit = 'late.xml' } }] }",
  })
  await tapwright(cwd, ['--junit', 'junit.xml', '--isolation', 'none', 'killed.js'])
  t.deepEqual(
    junitOf(cwd, 'junit.xml').cases.map(({ name }) => name),
    ['the run did not finish'],
  )
  const refused = await tapwright(cwd, ['--junit', 'junit.xml/below.xml', 'blocks.js'])
  t.deepEqual([refused.code, refused.whole, refused.lines], [2, true, ['not ok the run could not start']])
  isRed(t, await tapwright(cwd, ['--config', 'plugin.cjs', 'blocks.js']), /--junit cannot be written: EISDIR/)
})

test('on GitHub Actions each failure is an annotation on stderr, and stdout stays TAP', async (t) => {
  const cwd = project(FILES)
  const env = { GITHUB_ACTIONS: 'true', GITHUB_WORKSPACE: path.dirname(cwd) }
  const run = await tapwright(cwd, [], { env })
  isRed(t, run, /differs/)
  const commands = run.stderr.split('\n').filter((line) => line.startsWith('::'))
  t.equal(commands.length, 3)
  t.match(
    commands[0],
    /^::error file=project\/a%2Cb.test.js,line=4,col=\d+,title=group > differs::\.a: expected 2.*%0A/,
  )
  t.match(
    commands[1],
    /,title=<b a="1">&amp; \]\]> 100%25%2C x%3A%3Ay\\n%3A%3Awarning[^:,]*::.*100%25, x::y%0A/,
  )
  t.match(commands[2], /^::error file=project\/broken.test.js,title=.*cannot load/)
  t.doesNotMatch((await tapwright(cwd, ['a,b.test.js'])).stderr, /::error/)
})
