// The names that the package root exports, on any host.
import './extensions/snapshots/register.js'
import './extensions/spies/register.js'

export { defineConfig } from './config.js'
export { describe } from './core/dsl/describe.js'
export {
  type Plugin,
  type SetupTestsFactory,
  type SetupTestsTeardown,
  setupTestsFactory,
} from './core/dsl/fixtures.js'
export {
  afterAll,
  afterEach,
  afterEverything,
  beforeAll,
  beforeEach,
  header,
  queue,
} from './core/dsl/queue.js'
export type { Check } from './core/dsl/t.js'
export { it, test } from './core/dsl/test.js'
export { Expect } from './core/expect/custom.js'
export { expect } from './core/expect/expect.js'
export { Expectation, objectHaving, oneOf, valueOfType } from './core/expect/patterns.js'
export type {
  ExpectFunction,
  MatcherContext,
  MatcherReport,
  MatcherResult,
  Matchers,
} from './core/expect/types.js'
export { assert } from './extensions/assert-methods/index.js'
export { fakeClock, spy, spyOn } from './extensions/spies/index.js'
export type { FakeClock, Spy } from './extensions/spies/types.js'
