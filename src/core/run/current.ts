// The run of this process, and what the running code belongs to.
import { type Host, host } from '../host.js'
import { shared } from '../shared.js'
import type { FileState } from './file.js'
import type { Run, Task } from './interface.js'
import type { RunState } from './run.js'

/** A host on which tests can run. */
export interface RunHost extends Host {
  /** Takes over the output, and starts the run. The first declaration calls this. */
  startRun(file: FileState): RunState
}

const state = shared('run', () => ({
  run: undefined as RunState | undefined,
  /** The file of the top level. It exists before the run does, so that it can be set up first. */
  file: { title: '' } as FileState,
  waiting: [] as ((run: Run) => void)[],
}))

/** The run with its private parts, which is for the core and the hosts alone. It is started if need be. */
export function runState(start = (host as RunHost).startRun): RunState {
  if (state.run) return state.run
  state.run = start(state.file)
  for (const use of state.waiting.splice(0)) use(state.run)
  return state.run
}

/** Like `runState`, but without starting the run. */
export function currentRunState(): RunState | undefined {
  return state.run
}

/** The run of this process, which starts with the first declaration. */
export function theRun(): Run {
  return state.run ?? runState()
}

/** The run of this process, if anything has been declared. */
export function currentRun(): Run | undefined {
  return state.run
}

/** Calls `use` with the run, now or when it starts. */
export function withRun(use: (run: Run) => void): void {
  if (state.run) use(state.run)
  else state.waiting.push(use)
}

/** The file that a declaration made now belongs to. Asking does not start the run. */
export function currentFile(): FileState {
  return state.run?.group.file ?? state.file
}

/** The task that started the running code, unless it has ended. */
export function activeTask(): Task | undefined {
  const task = state.run?.origin
  return task && !task.ended ? task : undefined
}

/** The test that the running code belongs to, with the names of its groups and its own, and its file's path. */
export function currentTest(): { task: Task; names: string[]; file: string | undefined } | undefined {
  const task = state.run?.origin
  if (!task?.isTest) return undefined
  const names = task.group.namesOf(task.name)
  return { task, names, file: task.group.file.path }
}

/**
 * Has `fn` called when what the running code belongs to has ended, even after a failure: a test, after its
 * `afterEach` hooks; or else a group, after its `afterAll` hooks; or else the file. The last added runs first.
 */
export function cleanUp(fn: () => void): void {
  const { run } = state
  const task = run?.origin
  if (task?.isTest && !task.ended) task.addCleanUp(fn)
  else if (run && run.group !== run.group.top) run.group.cleanUps.push(fn)
  else atFileEnd(fn)
}

/**
 * Has `listener` called when the current file has ended. The process may be exiting by then, so the
 * listener must be synchronous. The last added runs first.
 */
export function atFileEnd(listener: () => void): void {
  const file = currentFile()
  file.endListeners ??= []
  file.endListeners.push(listener)
}

/** Like `atFileEnd`, but for the end of the whole run, after the listeners of every file. */
export function atRunEnd(listener: () => void): void {
  state.file.endListeners ??= []
  state.file.endListeners.unshift(listener)
}
