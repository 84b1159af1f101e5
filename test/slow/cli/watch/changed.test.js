// `--changed` runs the test files that git's changes can affect.
const { execFileSync } = require('node:child_process')
const fs = require('node:fs')
const path = require('node:path')
const test = require('tape')
const { cjs, tapwright } = require('../../../cli/support.js')
const { write } = require('../../../cli/watching.js')
const { isGreen, project } = require('../../../support/programs.js')

const needing = (name, code) => cjs(`test('${name}', () => void (${code}))`)
const FILES = {
  '.gitignore': 'node_modules',
  'src/a.js': "require('./deep é.js')",
  'src/deep é.js': '',
  'src/b.js': "// require('./a.js')",
  'fixtures/one.txt': '',
  'notes.md': '',
  'a.test.js': needing('a', "require('./src/a.js'), require('fs').readFileSync('fixtures/one.txt')"),
  'b.test.js': needing('b', "require('./src/b.js')"),
  'c.test.js': needing('c', "require('fs').readdirSync(require('path').join(__dirname, 'fixtures'))"),
}

function repository() {
  const cwd = project(FILES)
  const identity = ['-c', 'user.name=test', '-c', 'user.email=test@example.com', '-c', 'commit.gpgsign=false']
  const git = (...args) => execFileSync('git', [...identity, ...args], { cwd, stdio: 'pipe' })
  git('init', '--initial-branch=main')
  git('add', '.')
  git('commit', '-m', 'Start')
  return { cwd, git }
}

const ran = ({ lines }) =>
  lines
    .filter((line) => line.startsWith('ok '))
    .map((line) => line.slice(3))
    .join(' ')

test('the changes that are not committed', async (t) => {
  const { cwd, git } = repository()
  const CASES = [
    ['a module that is imported through another', 'src/deep é.js', 'a'],
    ['a test file', 'b.test.js', 'b'],
    ['a fixture, by its name or its folder', 'fixtures/one.txt', 'a c'],
    ['a new snapshot file', '__snapshots__/b.test.js.snap', 'b'],
    ['a file that nothing names', 'notes.md', 'a b c'],
    ['the list of packages', 'package-lock.json', 'a b c'],
  ]
  for (const [name, file, wanted] of CASES) {
    write(cwd, file, `${FILES[file] ?? ''}\n`)
    const run = await tapwright(cwd, ['--changed', '--isolation', 'none'])
    t.deepEqual([ran(run), run.points.length, run.code], [wanted, 3, 0], name)
    git('stash', '--include-untracked')
  }
  const none = await tapwright(cwd, ['--changed'])
  isGreen(t, none, 'a run with no changes')
  t.deepEqual(
    none.lines,
    ['skip a.test.js', 'skip b.test.js', 'skip c.test.js'],
    'every file is printed as skipped',
  )
  fs.rmSync(path.join(cwd, 'src/b.js'))
  t.ok((await tapwright(cwd, ['--changed'])).lines.includes('not ok b'), 'a deleted module')
})

test('the changes since a branch was left', async (t) => {
  const { cwd, git } = repository()
  git('checkout', '-b', 'work')
  write(cwd, 'src/b.js', '')
  git('commit', '-am', 'Change b')
  git('checkout', 'main')
  write(cwd, 'src/a.js', '')
  git('commit', '-am', 'Change a')
  git('checkout', 'work')
  t.equal(ran(await tapwright(cwd, ['--changed=main'])), 'b', "only the branch's own")
  for (const [folder, flag, message] of [
    [cwd, '--changed=mian', /found no commit that "mian"/],
    [cwd, '--changed=--output=x', /found no commit/],
    [project(FILES), '--changed', /needs a git repository/],
  ]) {
    const { code, stderr } = await tapwright(folder, [flag])
    t.ok(code === 2 && message.test(stderr), `${flag} is refused with ${message}`)
  }
})
