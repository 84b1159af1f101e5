// The door to the run: declaring tests, learning which one is running, and cleaning up when it ends.

export { assert } from './dsl/assert.js'
export { countCheck, requireCheck } from './dsl/audit.js'
export { type Callable, checkBody, checkLimit, nameOf } from './dsl/declare.js'
export { describe } from './dsl/describe.js'
export { doneFor } from './dsl/done.js'
export {
  type Plugin,
  type SetupTestsFactory,
  type SetupTestsTeardown,
  setupTestsFactory,
} from './dsl/fixtures.js'
export { loadTables, TODO } from './dsl/modifiers.js'
export { queueMistake, queuePoint } from './dsl/point.js'
export { afterAll, afterEach, afterEverything, beforeAll, beforeEach, header, queue } from './dsl/queue.js'
export type { Check } from './dsl/t.js'
export { it, test } from './dsl/test.js'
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
  atRunEnd,
  cleanUp,
  currentFile,
  currentRun,
  currentTest,
  theRun,
  withRun,
} from './run/current.js'
export type { FileState, TestRecord } from './run/file.js'
export { addWaitHint } from './run/hints.js'
export {
  DEFAULT_LIMIT,
  type Declaration,
  type Group,
  type HookKind,
  type HookOrder,
  type Marks,
  type Run,
  type Step,
  type Task,
} from './run/interface.js'
export { type PollAttempt, poll } from './run/poll.js'
export type { Failure } from './run/results.js'
export { framesOf, placed, type Site, siteAt, siteFrom, siteOf, siteOfFailure, wholeStack } from './sites.js'
export type { Diagnostic } from './tap/yaml.js'
