export { defineConfig } from './config.js'
export { assert } from './dsl/assert.js'
export { describe } from './dsl/describe.js'
export {
  type Plugin,
  type SetupTestsFactory,
  type SetupTestsTeardown,
  setupTestsFactory,
} from './dsl/fixtures.js'
export { afterAll, afterEach, beforeAll, beforeEach, header, queue } from './dsl/queue.js'
export type { Check } from './dsl/t.js'
export { it, test } from './dsl/test.js'
export { Expect } from './expect/custom.js'
export { expect } from './expect/expect.js'
export { Expectation, objectHaving, oneOf, valueOfType } from './expect/patterns.js'
export type { ExpectFunction, MatcherContext, MatcherResult, Matchers } from './expect/types.js'
