// Projects for `--jest` and `--vitest`, which the slow tests also give to each version of the real tools.
const { caseOf } = require('../support.js')

const COMMON = {
  'matchers.test.js': caseOf('flags/matchers.js'),
  'tests.test.js': caseOf('flags/tests.js'),
  'titles.test.js': caseOf('flags/titles.js'),
  'obsolete.test.js': `
    test('keeps one snapshot', () => expect(1).toMatchSnapshot())`,
  'skipped.test.js': `
    test.skip('would take a snapshot', () => expect(1).toMatchSnapshot())
    test('takes none', () => {})`,
}

const snapshots = (header) => ({
  '__snapshots__/obsolete.test.js.snap': `${header}
exports[\`keeps one snapshot 1\`] = \`1\`;
exports[\`keeps one snapshot 2\`] = \`2\`;`,
  '__snapshots__/skipped.test.js.snap': `${header}
exports[\`would take a snapshot 1\`] = \`1\`;`,
})

/** Files that Jest refuses as a whole. */
const REFUSED_BY_JEST = {
  'async-describe.test.js': `
    describe('a group', async () => {
      test('a test', () => {})
    })`,
  'hook-without-test.test.js': `
    describe('a group', () => {
      beforeEach(() => {})
    })
    test('a test', () => {})`,
  'late-hook.test.js': `
    beforeAll(() => {
      afterEach(() => {})
    })
    test('a test', () => {})`,
  'no-function.test.js': `
    test('is only a name')`,
  'todo-with-function.test.js': `
    test.todo('has a function', () => {})`,
}

const jestProject = (version) => ({
  ...COMMON,
  ...REFUSED_BY_JEST,
  ...snapshots(
    `// Jest Snapshot v1, https://${version < 30 ? 'goo.gl/fbAQLP' : 'jestjs.io/docs/snapshot-testing'}`,
  ),
  'done.test.js': `
    test('is async and takes done', async (done) => done())
    test('takes done and returns a timer', (done) => setTimeout(done, 1))
    test('sets a limit too late', () => {
      jest.setTimeout(1)
    })
    test('keeps the first limit', (done) => void setTimeout(done, 30))`,
  'package.json': JSON.stringify({ devDependencies: { jest: `^${version}` }, jest: { transform: {} } }),
})

const vitestProject = (version) => ({
  ...COMMON,
  ...snapshots('// Vitest Snapshot v1, https://vitest.dev/guide/snapshot.html'),
  ...(version >= 4 && { 'fixtures.test.ts': caseOf('flags/fixtures.mjs') }),
  'vitest.test.js': caseOf('flags/vitest.mjs'),
  'page.html': '<p>hi</p>\n',
  'options-last.test.js': `
    test('has its options last', () => {}, { timeout: 1000 })`,
  'vitest.config.js': 'export default { test: { globals: true } }',
  'package.json': JSON.stringify({ type: 'module', devDependencies: { vitest: `^${version}` } }),
})

module.exports = {
  REFUSED_BY_JEST,
  projectFor: (tool, version) => (tool === 'jest' ? jestProject : vitestProject)(version),
}
