const path = require('node:path')
const test = require('tape')
const { JSDOM } = require('jsdom')
const { isRed, node, project } = require('../../../support/programs.js')
const { cjs, failing, read, tapwright, underBoth } = require('../../../cli/support.js')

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
    t.deepEqual(
      [total.tests, total.failures],
      [`${run.points.length}`, `${run.failures.length}`],
      `with isolation ${isolation}`,
    )
    t.deepEqual(
      suites.map(({ name, tests, failures, skipped }) => `${name} ${tests} ${failures} ${skipped}`),
      ['tapwright 1 1 0', 'a,b.test.js 4 2 1', 'broken.test.js 1 1 0'],
      `with isolation ${isolation}`,
    )
    const [, slow, , differs, odd] = cases
    t.deepEqual(
      [slow.name, slow.file, Number(slow.time) >= 0.02],
      ['group > slow', 'a,b.test.js', true],
      `with isolation ${isolation}`,
    )
    t.equal(differs.line, '4', `with isolation ${isolation}`)
    t.match(failures[1].message, /\.a: expected 2, got 1/)
    t.match(failures[1].text, /^- .*1.*\n\+ .*2[\s\S]*^a,b\.test\.js:4:/m)
    t.equal(
      odd.name,
      '<b a="1">&amp; ]]> 100%, x::y\\n::warning::z \\u001b[31m\\u0000 \\ud800 😀',
      `with isolation ${isolation}`,
    )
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

const REPORT = '<?xml version="1.0"?>\n<testsuites tests="0">\n</testsuites>\n'

test('--junit refuses to replace a test or a shard, before anything runs', async (t) => {
  const files = {
    'a.test.js': failing('a'),
    'b.test.js': "require('fs').writeFileSync('ran', '')",
    '1.tap': 'TAP version 13\nnot ok 1 first\n1..1\n',
    'other.cjs': "module.exports = { junit: '1.tap' }",
  }
  const cases = [
    ['--junit', 'a.test.js', 'b.test.js'],
    ['--junit', 'a.test.js', '--watch'],
    ['--config', 'other.cjs', '--isolation', 'none'],
  ]
  const check = async (args) => {
    const run = await tapwright(files, args)
    const label = args.join(' ')
    t.deepEqual([run.code, run.lines], [2, ['not ok the run could not start']], `${label} is refused`)
    t.match(
      run.stderr,
      /would replace (?:a\.test\.js|1\.tap), which is not a JUnit report.*--junit junit\.xml/,
    )
    for (const [name, text] of Object.entries({ ...files, ran: undefined }))
      t.equal(read(run.cwd, name), text, `${label} leaves ${name} as it was`)
  }
  await Promise.all(cases.map(check))
})

test('only a report, or an empty file that is no input, may be replaced', (t) => {
  const { checkJunitTarget } = require('../../../../dist/cli/reporters/junit-target.js')
  const replaced = {
    'ours.xml': REPORT,
    'empty.xml': '',
    'one-suite.xml': '<!-- by another tool -->\n<testsuite name="a > b"><testcase/></testsuite><!-- end -->',
    'closed.xml': '<testsuites failures="0" />',
    'cut-short.xml': REPORT.slice(0, -8),
    'marked.xml': `\ufeff${REPORT.replaceAll('\n', '\r\n')}`,
    'utf16.xml': Buffer.from(`\ufeff${REPORT}`, 'utf16le'),
  }
  const kept = {
    'pom.xml': '<?xml version="1.0"?>\n<project><testsuites/></project>',
    'similar.xml': '<testsuites-config/>',
    'commented.xml': '<!-- <testsuites> -->',
    'with-notes.xml': `${REPORT}My notes on it`,
    'mentions.js': `const report = \`${REPORT}\``,
    'picture.png': Buffer.from([0x89, 0x50, 0, 0, 0xff]),
    'empty.tap': '',
    'empty.test.js': '',
  }
  const cwd = project({ ...replaced, ...kept })
  const check = (name) => () => checkJunitTarget(path.join(cwd, name))
  for (const name of Object.keys(replaced)) t.doesNotThrow(check(name), `${name} may be replaced`)
  for (const name of Object.keys(kept)) t.throws(check(name), /not a JUnit report/, `${name} is kept`)
  t.end()
})

test('a file that a test puts in the place of the report is kept', async (t) => {
  const cwd = project({
    'junit.xml': REPORT,
    'a.test.js': cjs("test('writes', () => require('fs').writeFileSync('junit.xml', 'mine'))"),
  })
  isRed(t, await tapwright(cwd, ['--junit', 'junit.xml', '--isolation', 'none']), /would replace junit\.xml/)
  t.equal(read(cwd, 'junit.xml'), 'mine')
})

/** The lines that GitHub's runner would take for workflow commands. It passes over invisible characters. */
const obeyed = (text) =>
  text
    .replaceAll('\u200b', '')
    .split(/\r\n?|\n/)
    .filter((line) => line.trim().startsWith('::') || line.includes('##['))

test("on GitHub Actions a user's text is never a workflow command", async (t) => {
  const files = {
    '##[group]a.test.js': cjs(String.raw`
      const text = (last) => '\n::stop-commands::x\n\u00a0\u200b::add-mask::y\nsee #\u200b#[error]z\n' + last
      describe('##[group]heading', () => {
        test('::error::name ##[error]name', () => {
          console.log(text('log'))
          expect(text('one')).toBe(text('two'))
        })
        test('throws', () => {
          throw new Error(text('message'))
        })
      })`),
    'bad.cjs': String.raw`throw new Error('\n::stop-commands::x ##[error]config')`,
  }
  const cwd = project(files)
  const env = { GITHUB_ACTIONS: 'true' }
  const check = async (args) => {
    const { stdout, stderr, code } = await tapwright(cwd, args, { env })
    const label = args.join(' ')
    t.deepEqual(obeyed(stdout), [], `stdout has no command with ${label}`)
    t.match(stdout, /：:stop-commands::x|##［error\]config/, `the text can still be read with ${label}`)
    const commands = obeyed(stderr).map((line) => line.slice(0, '::error '.length))
    t.deepEqual(commands, code === 1 ? ['::error ', '::error '] : [], `stderr has only ours with ${label}`)
  }
  const cases = [
    ['--reporter', 'tap'],
    ['--reporter', 'tap', '--isolation', 'none'],
    ['--reporter', 'spec', '--isolation', 'none'],
    ['--config', 'bad.cjs'],
  ]
  await Promise.all(cases.map(check))
  const alone = await node(['##[group]a.test.js'], { cwd, env })
  isRed(t, alone, /stop-commands/)
  t.deepEqual(obeyed(alone.stdout + alone.stderr), [], 'a file that runs without the command prints none')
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
  const elsewhere = await tapwright(cwd, ['a,b.test.js', '--isolation', 'none'], {
    env: { GITHUB_RUN_ID: '' },
  })
  t.doesNotMatch(elsewhere.stderr, /::error/)
  t.match(elsewhere.stdout, /^ +::warning::z/m, 'elsewhere the text is left as it is')
})
