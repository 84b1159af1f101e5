// What version 0.1.0 offered. Programs rely on all of it, so nothing here may be changed or removed.
const words = (text) => text.trim().split(/\s+/)

const PAGE_HELPERS = words(`check click fillIn findElement findElements findInput format navigate uncheck
  waitFor waitForPromises waitForRender`)

module.exports = {
  entries: {
    tapwright: {
      values: words(`Expect Expectation afterAll afterEach assert beforeAll beforeEach defineConfig describe
        expect header it objectHaving oneOf queue setupTestsFactory test valueOfType`),
      types: words(`Check ExpectFunction MatcherContext MatcherResult Matchers Plugin SetupTestsFactory
        SetupTestsTeardown`),
    },
    'tapwright/plugins': {
      values: words('coverage createReporter defineConfig definePlugin reactTestingPlugin'),
      types: words('Config PluginContext Reporter RunnerPlugin'),
    },
    'tapwright/dom': { values: [...PAGE_HELPERS, 'openPage'], types: ['Page'] },
    'tapwright/dom/register': { values: [], types: [] },
    'tapwright/react': {
      values: [...PAGE_HELPERS, ...words('act cleanup fireEvent render renderHook screen unrender')],
      types: words('Rendered RenderedHook'),
    },
    'tapwright/sql': {
      values: words('checkSql openDatabase'),
      types: words('Database QueryResult SqlValue'),
    },
    'tapwright/code': {
      values: words('addInspection analyse checkCode parseExpectations'),
      types: words('CodeNode Parser Rule RuleResult'),
    },
    'tapwright/tape': { values: ['test'], types: words('Test TestCase TestOptions') },
  },
  members: {
    tapwright: {
      expect:
        words(`toBe toNotBe toEqual toNotEqual toStrictEqual toMatchObject toThrow toThrowError toNotThrow
      toHaveLength toHaveProperty toContain toContainEqual toMatch toBeCloseTo toBeInstanceOf toBeGreaterThan
      toBeGreaterThanOrEqual toBeLessThan toBeLessThanOrEqual toBeTruthy toBeFalsy toBeNull toBeUndefined
      toBeDefined toBeNaN any anything stringMatching stringContaining objectContaining arrayContaining closeTo
      not extend toHaveText toHaveAttribute toHaveClass toHaveValue toBeChecked toBeDisabled toContainElement
      toMatchHtml toMatchDataset toPassInspection`),
      Expect: ['addMatcher'],
      assert: words('skip only'),
      test: words('skip only todo each'),
      describe: words('skip only todo each'),
    },
    'tapwright/tape': { default: words('only skip onFinish onFailure wait run test') },
  },
  flags: [
    ...words('--only --only=describe --only=it --only=test --bail --force-exit --coverage --watch -h -v'),
    ...words('--grep=a --jobs=1 --isolation=process --isolation=none --timeout=5 --import=a --shard=1/2'),
    ...words('--reporter=tap --reporter=spec --config=a --help --version'),
  ],
  /** A config with every key, and every option of the built-in plugins. */
  config: `import { coverage, createReporter, defineConfig, reactTestingPlugin } from 'tapwright/plugins'
    const nothing = () => {}
    export default defineConfig({
      include: ['.'], exclude: ['b.test.js', /c/], isolation: 'process', jobs: 1, timeout: 60000, forceExit: false,
      grep: 'passes', only: false, bail: false, import: [], coverage: false,
      reporter: createReporter({
        onRunStart: nothing, onFileStart: nothing, onPoint: nothing, onLog: nothing, onFileResult: nothing,
        onRunResult: ({ passed, failed, skipped, files }) => console.log(passed, failed, skipped, files.length),
      }),
      plugins: [
        { name: 'all', setup: nothing, teardown: nothing, runner: (command) => command, ipc: true, onTestProcess: nothing },
        coverage({
          requireFlag: true, reporter: ['text'], reportsDirectory: 'out', include: 'src/**', exclude: 'x', all: true,
          checkCoverage: { lines: 1 }, skipFull: true, watermarks: { lines: [1, 2] },
        }),
        reactTestingPlugin({
          dom: 'happy-dom', domUrl: 'http://localhost/',
          metrics: { enabled: false, topN: 1, minDurationMs: 0, reporter: nothing },
        }),
      ],
    })`,
  /** How many points each stored file has. All of them pass. */
  files: {
    'counter.test.html': 2,
    'double.test.yml': 4,
    'every-case.test.yaml': 4,
    'greeter.test.json': 1,
    'inline-source.test.yml': 1,
    'long-rivers.test.yml': 2,
  },
}
