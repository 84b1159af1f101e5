// The names that the package root exports, on any host.
import './snapshots/register.js'
import './spies/register.js'

export type * from 'tapwright:internal/matchers'
export {
  Expect,
  Expectation,
  type ExpectFunction,
  expect,
  type MatcherContext,
  type MatcherDefinitions,
  type MatcherReport,
  type MatcherResult,
  type MatchersOf,
  objectHaving,
  oneOf,
  type SelfInvertingMatchersOf,
  valueOfType,
} from '../core/matchers.js'
export {
  afterAll,
  afterEach,
  afterEverything,
  beforeAll,
  beforeEach,
  type Check,
  describe,
  header,
  it,
  type Plugin,
  queue,
  type SetupTestsFactory,
  type SetupTestsTeardown,
  setupTestsFactory,
  test,
} from '../core/run.js'
export { assert } from './assert-methods/index.js'
export { defineConfig } from './config.js'
export { importWith } from './sources.js'
export { fakeClock, spy, spyOn } from './spies/index.js'
export type { FakeClock, Spy } from './spies/types.js'
