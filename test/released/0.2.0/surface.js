// What version 0.2.0 added. Programs rely on all of it, so nothing here may be changed or removed.
const words = (text) => text.trim().split(/\s+/)

const KEYBOARD = words('press typeIn')
const JEST_MODIFIERS = words('skip only todo fails failing concurrent sequential each for skipIf runIf')
const JEST_OBJECT = words(`fn spyOn isMockFunction mocked replaceProperty waitFor waitUntil clearAllMocks
  resetAllMocks restoreAllMocks stubGlobal stubEnv unstubAllGlobals unstubAllEnvs resetModules setTimeout
  setConfig resetConfig useFakeTimers useRealTimers isFakeTimers setSystemTime now getMockedSystemTime
  getRealSystemTime advanceTimersByTime runTimersToTime advanceTimersByTimeAsync advanceTimersToNextTimer
  advanceTimersToNextTimerAsync advanceTimersToNextFrame runAllTimers runAllTimersAsync runOnlyPendingTimers
  runOnlyPendingTimersAsync runAllTicks getTimerCount clearAllTimers`)
const MATCHERS = words(`assertions hasAssertions addSnapshotSerializer toMatchSnapshot toMatchInlineSnapshot
  toThrowErrorMatchingSnapshot toThrowErrorMatchingInlineSnapshot toHaveBeenCalled toHaveBeenCalledOnce
  toHaveBeenCalledTimes toHaveBeenCalledWith toHaveBeenLastCalledWith toHaveBeenNthCalledWith toHaveReturned
  toHaveReturnedTimes toHaveReturnedWith toHaveLastReturnedWith toHaveNthReturnedWith toBeVisible toHaveFocus`)
const LEVELS = words('success error warning info')

module.exports = {
  entries: {
    tapwright: {
      values: words('afterEverything fakeClock spy spyOn'),
      types: words('FakeClock MatcherReport Spy'),
    },
    'tapwright/expect': {
      values: words('Expect Expectation expect objectHaving oneOf valueOfType'),
      types: words('ExpectFunction MatcherContext MatcherReport MatcherResult Matchers'),
    },
    'tapwright/register': { values: [], types: [] },
    'tapwright/dom': { values: KEYBOARD, types: [] },
    'tapwright/react': { values: KEYBOARD, types: [] },
    'tapwright/code': { values: ['loadLanguage'], types: ['Language'] },
    'tapwright/jest': {
      values: words(`afterAll afterEach assertType beforeAll beforeEach describe expect expectTypeOf fdescribe
        fit it jest onTestFailed onTestFinished test vi xdescribe xit xtest`),
      types: words('JestMatchers Mock Mocked MockInstance TestContext'),
    },
    'tapwright/jest/register': { values: [], types: [] },
    'tapwright/box': {
      values: words(`logBox logHeader logLine makeBox makeHeader makeHorizontalBoxes makeLine
        makeStackedBoxes`),
      types: words('BoxOptions BoxSection HorizontalBoxOptions LineOptions'),
    },
  },
  members: {
    tapwright: {
      expect: MATCHERS,
      assert: words(`equal notEqual strictEqual notStrictEqual deepEqual notDeepEqual deepStrictEqual
        notDeepStrictEqual partialDeepStrictEqual ok ifError fail throws doesNotThrow rejects doesNotReject
        match doesNotMatch strict`),
      it: words('skip only todo each'),
    },
    'tapwright/jest': {
      expect: [
        ...MATCHERS,
        ...words(`toHaveBeenCalledExactlyOnceWith toHaveBeenCalledBefore toHaveBeenCalledAfter toBeNullable
          toBeTypeOf toBeOneOf toSatisfy toHaveResolved toHaveResolvedTimes toHaveResolvedWith
          toHaveLastResolvedWith toHaveNthResolvedWith toBeCalled toBeCalledTimes toBeCalledWith lastCalledWith
          nthCalledWith toReturn toReturnTimes toReturnWith lastReturnedWith nthReturnedWith matchSnapshot any
          anything stringMatching stringContaining objectContaining arrayContaining closeTo arrayOf
          schemaMatching not soft poll unreachable extend addEqualityTesters getState setState fail`),
      ],
      describe: [...JEST_MODIFIERS, 'shuffle'],
      test: [...JEST_MODIFIERS, ...words('extend scoped override')],
      jest: JEST_OBJECT,
      vi: JEST_OBJECT,
    },
    'tapwright/box': { logBox: LEVELS, logHeader: LEVELS, logLine: LEVELS },
  },
  flags: words(`--strict-checks --update-snapshots --node-arg=--expose-gc --browser --browser=a --headed
    --junit=a.xml --coverageConfig=a.json`),
  /** A config with every new key, and every new option of the built-in plugins. */
  config: `import { coverage, defineConfig } from 'tapwright/plugins'
    export default defineConfig({
      strictChecks: false, junit: 'out/junit.xml', nodeArgs: ['--expose-gc'], browser: false, headed: false,
      coverageConfig: 'options.yaml',
      reporter: { onRunResult: ({ passed, failed, skipped, files }) => console.log(passed, failed, skipped, files.length) },
      plugins: [
        coverage({
          requireFlag: true, reporter: ['v8'], checkCoverage: { lines: 1, perFile: true }, perFile: true,
          skipEmpty: true, config: false,
        }),
      ],
    })`,
  /** The files that the config names. */
  configFiles: { 'options.yaml': 'reporter: [none]\nskipEmpty: true\n' },
  /** How many points each stored file has. All of them pass. */
  files: {
    'family.test.yml': 2,
    'jest-format.test.cjs': 3,
    'keyboard.test.html': 1,
    'shapes.test.yml': 2,
    'size.test.yml': 4,
    'snapshots.test.mjs': 7,
  },
}
