// The interface between the run and an extension. Extensions reach the queue through this module alone.
export { countCheck, requireCheck } from './dsl/audit.js'
export { doneFor } from './dsl/done.js'
export { queueMistake, queuePoint } from './dsl/point.js'
export {
  beforeNextTurn,
  clearTimeout,
  MAX_DELAY,
  nextTurn,
  now,
  promised,
  setImmediate,
  setTimeout,
  soon,
} from './run/clock.js'
export {
  activeTask,
  atFileEnd,
  cleanUp,
  currentFile,
  currentRun,
  currentTest,
  theRun,
  withRun,
} from './run/current.js'
export { addWaitHint } from './run/hints.js'
export {
  DEFAULT_LIMIT,
  type Declaration,
  type Group,
  type HookKind,
  type Marks,
  type Run,
  type Step,
  type Task,
} from './run/interface.js'
export type { Failure } from './run/results.js'
export { framesOf, placed, type Site, siteAt, siteFrom, siteOf, wholeStack } from './sites.js'
