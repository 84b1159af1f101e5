// `expect` and the matchers alone, for use under another runner. This entry never listens to the process.
import './hosts/node/index.js'
import './extensions/snapshots/register.js'
import './extensions/spies/register.js'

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
