import { type ChildProcess, type StdioOptions, spawn } from 'node:child_process'
import { closeSync } from 'node:fs'
import type { Duplex } from 'node:stream'
import { answerQuestions, QUESTIONS_DESCRIPTOR } from '../../compat/jest/running/questions.js'
import type { Suite } from '../suite/suite.js'
import { HAS_GROUPS, type ProcessGroups } from './groups.js'
import { Spool } from './spool.js'

/** How a process ended. */
export interface Exit {
  code: number | null
  signal: NodeJS.Signals | null
  /** Why it could not be started. */
  error?: Error | undefined
}

/** How long a process has to end by itself after a signal. */
const GRACE = 1000

/** A process that runs tests, with all that it starts. Its output goes to the files `scratch`.out and `scratch`.err. */
export class Child {
  readonly process: ChildProcess
  /** Called once, when the process has ended and all its output is in. */
  onExit = (_exit: Exit): void => {}
  private timer: NodeJS.Timeout | undefined

  /** `pipes` are the descriptors of further pipes to open. */
  constructor(
    command: string[],
    env: NodeJS.ProcessEnv,
    { plugins, cwd, projects, tracker }: Suite,
    private readonly groups: ProcessGroups,
    readonly scratch: string,
    pipes: number[] = [],
  ) {
    const [program, ...args] = tracker.recorded(command)
    const [stdout, stderr] = [new Spool(`${scratch}.out`), new Spool(`${scratch}.err`)]
    const targets = [stdout, stderr].map((spool) => (plugins.watchesProcesses ? 'pipe' : spool.open()))
    const stdio: StdioOptions = ['ignore', ...targets, plugins.ipc ? 'ipc' : 'ignore', 'ignore']
    for (const descriptor of pipes) stdio[descriptor] = 'pipe'
    if (projects?.answer) stdio[QUESTIONS_DESCRIPTOR] = 'pipe'
    try {
      this.process = spawn(program as string, args, { cwd, env, stdio, detached: HAS_GROUPS })
    } finally {
      for (const target of targets) if (target !== 'pipe') closeSync(target)
    }
    const { process: child } = this
    const { pid } = child
    let hasEnded = false
    const end = (exit: Exit): void => {
      if (hasEnded) return
      hasEnded = true
      clearTimeout(this.timer)
      this.onExit(exit)
    }
    child.on('error', (error) => pid === undefined && end({ code: null, signal: null, error }))
    if (pid === undefined) return

    groups.add(pid)
    if (projects?.answer) answerQuestions(this.pipe(QUESTIONS_DESCRIPTOR) as Duplex, projects.answer)
    child.stdout?.on('data', (bytes) => stdout.append(bytes))
    child.stderr?.on('data', (bytes) => stderr.append(bytes))
    child.on('close', (code, signal) => end({ code, signal }))
    child.on('exit', (code, signal) => {
      groups.remove(pid)
      clearTimeout(this.timer)
      // A daemon that has left the group may hold the pipes open for good.
      this.timer = setTimeout(() => setImmediate(end, { code, signal }), GRACE)
    })
  }

  get isRunning(): boolean {
    const { pid, exitCode, signalCode } = this.process
    return pid !== undefined && exitCode === null && signalCode === null
  }

  /** Asks the process and all that it has started to end, and soon after makes them. */
  stop(signal: NodeJS.Signals): void {
    const pid = this.process.pid as number
    this.groups.signal(pid, signal)
    this.timer = setTimeout(() => this.groups.signal(pid, 'SIGKILL'), GRACE)
  }

  /** Our end of a pipe. A process that could not be started may have none. */
  protected pipe(descriptor: number): Duplex | undefined {
    return (this.process.stdio as unknown[] | undefined)?.[descriptor] as Duplex | undefined
  }
}
