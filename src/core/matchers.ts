// The door to `expect`, the matchers and the patterns.
export { applyMatcher, strictChecks } from './expect/apply.js'
export { BUILTINS, hasItem } from './expect/builtins.js'
export { type Checked, explainUnfinished, runCheck, siteOfExpect } from './expect/check.js'
export { compareElements, compareProperties } from './expect/containing.js'
export { addJestMatchers, Expect } from './expect/custom.js'
export { AssertionError, isMisuse, misuse } from './expect/errors.js'
export { expect, nested } from './expect/expect.js'
export { type CheckRecord, expectHooks, markHandled, type OpenExpect } from './expect/hooks.js'
export { identity } from './expect/identity.js'
export {
  checkEqual,
  checkOptionNames,
  equality,
  equalityModeOf,
  type Matcher,
  type MatcherCall,
  need,
  type Outcome,
  rule,
  unknownKey,
  type Verdict,
} from './expect/matcher.js'
export {
  asking,
  Expectation,
  objectHaving,
  oneOf,
  opposite,
  PATTERNS,
  pattern,
  valueOfType,
} from './expect/patterns.js'
export { matcherRegistry, matchers, offerMatchers, register } from './expect/registry.js'
export { judgeThrow, messageOf, outcomeOf, printSource, whyThrownDiffers } from './expect/throwing.js'
export type * from './expect/types.js'
export { isPromise } from './values/kinds.js'
