// Files of any kind, and in any place, that `--watch` must notice.
const fs = require('node:fs')
const path = require('node:path')
const test = require('tape')
const { browserTest } = require('../../../cli/browser/support.js')
const { cjs, esm } = require('../../../cli/support.js')
const { POSIX, watching, write } = require('../../../cli/watching.js')
const { project } = require('../../../support/programs.js')

/** A project that has a link to one folder beside it, and a package of its workspace in another. */
function linked(files) {
  const cwd = project(files)
  write(cwd, '../beside/value.js', 'module.exports = 1')
  write(cwd, '../workspace/index.js', 'module.exports = 1')
  fs.symlinkSync(path.join(cwd, '../beside'), path.join(cwd, 'linked'), 'junction')
  fs.symlinkSync(path.join(cwd, '../workspace'), path.join(cwd, 'node_modules/workspace'), 'junction')
  return cwd
}

const editing = (cwd, changes) =>
  changes.map(
    ([file, text]) =>
      () =>
        write(cwd, file, text),
  )

test('--watch notices fixtures, hidden files and linked folders', POSIX, async (t) => {
  const reads = (file) =>
    cjs(`test('${file}', () => expect(require('fs').readFileSync('${file}', 'utf8')).toBe('1'))`)
  const needs = (name) => cjs(`test('${name}', () => expect(require('${name}')).toBe(1))`)
  const cwd = linked({
    'words.txt': '1',
    'query.graphql': '1',
    '.settings.js': 'module.exports = 1',
    '.config/more.js': 'module.exports = 1',
    'a.test.js': reads('words.txt'),
    'b.test.js': reads('query.graphql'),
    'c.test.js': needs('./.settings.js'),
    'd.test.js': needs('./.config/more.js'),
    'e.test.js': needs('./linked/value.js'),
    'f.test.js': needs('workspace'),
  })
  // Each file is saved as it was, since one that failed would run in every later round.
  const CHANGES = [
    ['words.txt', '1', 'words.txt'],
    ['query.graphql', '1', 'query.graphql'],
    ['.settings.js', 'module.exports = 1', './.settings.js'],
    ['.config/more.js', 'module.exports = 1', './.config/more.js'],
    ['../beside/value.js', 'module.exports = 1', './linked/value.js'],
    ['../workspace/index.js', 'module.exports = 1', 'workspace'],
  ]
  const { rounds } = await watching(cwd, editing(cwd, CHANGES))
  for (const [index, [file, , name]] of CHANGES.entries())
    t.deepEqual(rounds[index + 1], [`ok ${name}`], file)
})

browserTest('--watch notices them with --browser too', async (t) => {
  const cwd = linked({
    'words.txt': '1',
    'a.test.mjs': esm(`import value from './linked/value.js'
      test('module', () => expect(value).toBe(1))
      test('fixture', async () => expect(await (await fetch('/words.txt')).text()).toBe('1'))`),
  })
  const steps = editing(cwd, [
    ['words.txt', '2'],
    ['../beside/value.js', ''],
  ])
  const { rounds } = await watching(cwd, steps, ['--browser'])
  const wanted = [
    ['ok module', 'ok fixture'],
    ['ok module', 'not ok fixture'],
    ['not ok module', 'not ok fixture'],
  ]
  t.deepEqual(rounds, wanted, 'the three runs')
})
