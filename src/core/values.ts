// The door to comparing and printing values.
export { otherClass } from './values/classes.js'
export { clip, clipBoth, firstDifference } from './values/clip.js'
export { compare } from './values/compare.js'
export { CONTENTS, unreadable } from './values/contents.js'
export { ABSENT, type Difference, differ, isPattern, within } from './values/difference.js'
export { escapeControls, escapeLines, reveal, splitColours, stripColours } from './values/escape.js'
export { explain, lookAlike, spellOut } from './values/explain.js'
export { hasKey, isAsyncContextKey, isIndex, ownKeys } from './values/keys.js'
export {
  addTextForm,
  builtinName,
  isError,
  isInstance,
  isObject,
  isPlain,
  isRegExp,
  isThenable,
  kindOf,
  sourceOf,
  tagOf,
  textFormOf,
} from './values/kinds.js'
export { mismatchOf } from './values/mismatch.js'
export {
  coerces,
  DEFAULT,
  type Engine,
  type EqualityTester,
  type Mode,
  STRICT,
  SUBSET,
} from './values/modes.js'
export { countOf, print, printInName, printThrown } from './values/print.js'
export { hasPrivateState, loadLexer, privateViews } from './values/private-state.js'
