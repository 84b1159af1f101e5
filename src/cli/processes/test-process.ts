import { PROTOCOL } from '../../core/host.js'
import { now } from '../../core/run.js'
import { stripColours } from '../../core/values.js'
import { LineBuffer } from '../../hosts/lines.js'
import { type FileSettings, SUITE_VARIABLE } from '../../hosts/node/settings.js'
import type { Suite } from '../suite/suite.js'
import { Child, type Exit } from './child.js'
import type { ProcessGroups } from './groups.js'
import type { Launch } from './launch.js'
import { Spool } from './spool.js'
import { timerDelay } from './timeout.js'
import type { Workers } from './workers.js'

/** Why the command ended a process. */
type StopReason = 'timeout' | 'interrupt' | 'force-exit'

/** How much of the start and of the end of stderr a failing point shows. */
const EXCERPT = 1500
const RUNTIME_NOISE = /^\s+at (?:.* \()?node:\S+$|^Node\.js v\d/

/** A process for as long as it runs one file, and all the output of that time. */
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
  private readonly child: Child
  private readonly errorLines = new LineBuffer((line) => this.takeErrorLine(line))
  private unsent = ''
  private excerpt = { start: '', end: '', cut: false }
  private readonly timer: NodeJS.Timeout

  /** `scratch` is the start of the paths of its spools. */
  constructor(
    readonly file: string,
    launch: Launch,
    private readonly suite: Suite,
    groups: ProcessGroups,
    scratch: string,
    onEnd: () => void,
    workers?: Workers,
  ) {
    const { plugins, configs } = suite
    const start = now()
    const worker = workers?.take(launch)
    this.stdout = new Spool(`${worker?.scratch ?? scratch}.out`)
    this.stderr = new Spool(`${worker?.scratch ?? scratch}.err`)
    this.messages = new Spool(`${scratch}.results`)
    this.echoesTap = plugins.watchesProcesses
    const stdout = this.echoesTap ? undefined : this.stdout.path
    const settings: FileSettings = {
      ...launch.settings,
      channel: { protocol: PROTOCOL, messages: this.messages.path, stdout },
    }
    const variables = { [SUITE_VARIABLE]: JSON.stringify(settings) }
    const end = (exit: Exit): void => {
      clearTimeout(this.timer)
      this.stdout.moveTo(`${scratch}.out`)
      this.stderr.moveTo(`${scratch}.err`)
      this.exit = exit
      this.durationMs = now() - start
      onEnd()
    }
    this.child = worker ?? new Child(launch.command, { ...launch.env, ...variables }, suite, groups, scratch)
    if (worker) worker.run(launch, variables, end)
    else this.child.onExit = end
    // If the command was held up by a slow reader, the news of an exit gets its turn first.
    this.timer = setTimeout(() => setImmediate(() => this.stop('timeout')), timerDelay(configs.timeout))
    if (this.child.isRunning) plugins.announce(this.child.process, file)
  }

  /** The start and the end of what the process wrote to stderr. */
  get errorExcerpt(): string {
    const { start, end, cut } = this.excerpt
    return stripColours(`${start}${cut ? '…\n' : ''}${end}`).trim()
  }

  /** Asks the process and all that it has started to end, and soon after makes them. */
  stop(reason: StopReason): void {
    if (this.stoppedFor || this.exit || !this.child.isRunning) return
    this.stoppedFor = reason
    this.child.stop(reason === 'interrupt' ? 'SIGINT' : 'SIGTERM')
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
