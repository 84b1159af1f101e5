import { type ChildProcess, type IOType, spawn } from 'node:child_process'
import { closeSync } from 'node:fs'
import type { Duplex } from 'node:stream'
import { answerQuestions, QUESTIONS_DESCRIPTOR } from '../../compat/jest/running/questions.js'
import { PROTOCOL } from '../../core/host.js'
import { now } from '../../core/run.js'
import { stripColours } from '../../core/values.js'
import { LineBuffer } from '../../hosts/lines.js'
import { type FileSettings, SUITE_VARIABLE } from '../../hosts/node/settings.js'
import type { Suite } from '../suite/suite.js'
import { HAS_GROUPS, type ProcessGroups } from './groups.js'
import type { Launch } from './launch.js'
import { Spool } from './spool.js'
import { timerDelay } from './timeout.js'

/** Why the command ended a process. */
type StopReason = 'timeout' | 'interrupt' | 'force-exit'

/** How a process ended. */
export interface Exit {
  code: number | null
  signal: NodeJS.Signals | null
  /** Why it could not be started. */
  error?: Error | undefined
}

/** How long a process has to end by itself after a signal. */
const GRACE = 1000
/** How much of the start and of the end of stderr a failing point shows. */
const EXCERPT = 1500
const RUNTIME_NOISE = /^\s+at (?:.* \()?node:\S+$|^Node\.js v\d/

/** The process of one file, from its start until all its output is in. */
export class TestProcess {
  readonly stdout: Spool
  /** The results as data. Only a process that uses Tapwright creates this. */
  readonly messages: Spool
  /** Whether such a process also prints its TAP, because a plugin may read its stdout. */
  readonly echoesTap: boolean
  exit: Exit | undefined
  stoppedFor: StopReason | undefined
  durationMs = 0
  private readonly stderr: Spool
  private readonly child: ChildProcess
  private readonly errorLines = new LineBuffer((line) => this.takeErrorLine(line))
  private unsent = ''
  private excerpt = { start: '', end: '', cut: false }
  private timer: NodeJS.Timeout

  /** `scratch` is the start of the paths of its spools. */
  constructor(
    readonly file: string,
    { command, env: inherited, settings }: Launch,
    private readonly suite: Suite,
    private readonly groups: ProcessGroups,
    scratch: string,
    onEnd: () => void,
  ) {
    const { plugins, configs, cwd } = suite
    const answer = suite.projects?.answer
    const [program, ...args] = suite.tracker.recorded(command)
    this.stdout = new Spool(`${scratch}.out`)
    this.stderr = new Spool(`${scratch}.err`)
    this.messages = new Spool(`${scratch}.results`)
    this.echoesTap = plugins.watchesProcesses
    const stdout = this.echoesTap ? undefined : this.stdout.path
    const whole: FileSettings = {
      ...settings,
      channel: { protocol: PROTOCOL, messages: this.messages.path, stdout },
    }
    const env = { ...inherited, [SUITE_VARIABLE]: JSON.stringify(whole) }
    const start = now()
    const targets = [this.stdout, this.stderr].map((spool) =>
      plugins.watchesProcesses ? 'pipe' : spool.open(),
    )
    try {
      const stdio: IOType[] = ['ignore', ...targets, plugins.ipc ? 'ipc' : 'ignore'] as IOType[]
      if (answer) stdio[QUESTIONS_DESCRIPTOR] = 'pipe'
      this.child = spawn(program as string, args, { cwd, env, stdio, detached: HAS_GROUPS })
    } finally {
      for (const target of targets) if (target !== 'pipe') closeSync(target)
    }
    const { child } = this
    const { pid } = child
    const end = (exit: Exit): void => {
      if (this.exit) return
      clearTimeout(this.timer)
      this.exit = exit
      this.durationMs = now() - start
      onEnd()
    }
    // If the command was held up by a slow reader, the news of an exit gets its turn first.
    this.timer = setTimeout(() => setImmediate(() => this.stop('timeout')), timerDelay(configs.timeout))
    child.on('error', (error) => pid === undefined && end({ code: null, signal: null, error }))
    if (pid === undefined) return

    groups.add(pid)
    if (answer) answerQuestions(child.stdio[QUESTIONS_DESCRIPTOR] as Duplex, answer)
    child.stdout?.on('data', (bytes) => this.stdout.append(bytes))
    child.stderr?.on('data', (bytes) => this.stderr.append(bytes))
    child.on('close', (code, signal) => end({ code, signal }))
    child.on('exit', (code, signal) => {
      groups.remove(pid)
      clearTimeout(this.timer)
      // A daemon that has left the group may hold the pipes open for good.
      this.timer = setTimeout(() => setImmediate(end, { code, signal }), GRACE)
    })
    plugins.announce(child, file)
  }

  /** The start and the end of what the process wrote to stderr. */
  get errorExcerpt(): string {
    const { start, end, cut } = this.excerpt
    return stripColours(`${start}${cut ? '…\n' : ''}${end}`).trim()
  }

  /** Asks the process and all that it has started to end, and soon after makes them. */
  stop(reason: StopReason): void {
    const { pid, exitCode, signalCode } = this.child
    if (this.stoppedFor || pid === undefined || exitCode !== null || signalCode !== null) return
    this.stoppedFor = reason
    this.groups.signal(pid, reason === 'interrupt' ? 'SIGINT' : 'SIGTERM')
    clearTimeout(this.timer)
    this.timer = setTimeout(() => this.groups.signal(pid, 'SIGKILL'), GRACE)
  }

  /** Passes on the whole lines that have come on stderr, and the rest too once the process has ended. */
  forwardErrors(): void {
    // A bounded number, so that a process that never stops writing cannot hold up its own time limit.
    for (let reads = 0; this.exit || reads < 64; reads++) {
      const bytes = this.stderr.read()
      if (bytes.length > 0) this.errorLines.push(bytes)
      else if (this.exit) this.errorLines.flush()
      if (this.unsent !== '') this.suite.report.errorOutput(this.unsent)
      this.unsent = ''
      if (bytes.length === 0) return
    }
  }

  /** Frees the disk of its output. */
  discard(): void {
    for (const spool of [this.stdout, this.stderr, this.messages]) spool.remove()
  }

  private takeErrorLine(line: string): void {
    this.unsent += `${line}\n`
    if (RUNTIME_NOISE.test(line)) return
    const { excerpt } = this
    if (excerpt.end === '' && excerpt.start.length + line.length < EXCERPT) {
      excerpt.start += `${line}\n`
    } else {
      excerpt.cut ||= excerpt.end.length + line.length >= EXCERPT
      excerpt.end = `${excerpt.end}${line}\n`.slice(-EXCERPT)
    }
  }
}
