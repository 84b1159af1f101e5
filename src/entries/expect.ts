// `expect` and the matchers alone, for use under another runner. This entry never listens to the process.
import '../hosts/node/index.js'
import '../features/snapshots/register.js'
import '../features/spies/register.js'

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
