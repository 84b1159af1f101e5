// `expect` and the matchers alone, for use under another runner. This entry never listens to the process.
import '../hosts/node/index.js'
import '../features/snapshots/register.js'
import '../features/spies/register.js'

export {
  Expect,
  Expectation,
  type ExpectFunction,
  expect,
  type MatcherContext,
  type MatcherReport,
  type MatcherResult,
  type Matchers,
  objectHaving,
  oneOf,
  valueOfType,
} from '../core/matchers.js'
