// The door for hosts and the command, which start a run, end it, and print its results as TAP.
export { currentRunState, type RunHost, runState } from './run/current.js'
export { isUnfinished, moveOn, reportCutShort, reportUncaught, reportUnmatched } from './run/endings.js'
export type { FileState } from './run/file.js'
export { GroupState, joinNames, type QueuedDeclaration } from './run/group.js'
export type { Filters, GroupDeclaration, RunSettings } from './run/interface.js'
export type { Result, Sink } from './run/results.js'
export { RunState } from './run/run.js'
export { filterFlags, LEFT_OUT, matchesGrep } from './run/selection.js'
export { TaskState } from './run/task.js'
export {
  EXTRA_FAILURE,
  NO_TESTS,
  type Palette,
  type Point,
  type Printer,
  TapDocument,
} from './tap/document.js'
export { describeFailure, pointOf } from './tap/late.js'
export { logLine } from './tap/text.js'
export type { Diagnostic } from './tap/yaml.js'
