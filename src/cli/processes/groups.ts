import { type ChildProcess, spawn, spawnSync } from 'node:child_process'

/** Whether a test process can lead a group, so that one signal reaches all that it has started. */
export const HAS_GROUPS = process.platform !== 'win32'

/** Reads the list of live groups after each change, and kills the last list when the command is gone. */
const WATCHDOG = 'while read -r line; do live=$line; done; [ -z "$live" ] || kill -s KILL -- $live'

const TASKKILL_LIMIT = 5000

/** On Windows only `taskkill` reaches what a process has started. It may be missing or forbidden, or may hang. */
function killTree(pid: number): void {
  spawnSync('taskkill', ['/pid', `${pid}`, '/t', '/f'], { stdio: 'ignore', timeout: TASKKILL_LIMIT })
  // The id cannot have been reused, since Node holds on to a child until it has announced the exit.
  process.kill(pid, 'SIGKILL')
}

/** The process groups of the running files. None outlives the command, even if that is killed outright. */
export class ProcessGroups {
  private readonly live = new Set<number>()
  private readonly watchdog: ChildProcess | undefined
  private due: NodeJS.Immediate | undefined

  constructor() {
    process.once('exit', () => {
      for (const pid of this.live) this.signal(pid, 'SIGKILL')
    })
    if (!HAS_GROUPS) return
    this.watchdog = spawn('/bin/sh', ['-c', WATCHDOG], {
      detached: true,
      stdio: ['pipe', 'ignore', 'ignore'],
    })
    // Without a shell, as in some containers, there is only the listener above.
    this.watchdog.on('error', () => {}).unref()
    this.watchdog.stdin?.on('error', () => {})
  }

  add(pid: number): void {
    this.live.add(pid)
    this.publish()
  }

  /** Kills what a process that has exited left behind. */
  remove(pid: number): void {
    if (HAS_GROUPS) this.signal(pid, 'SIGKILL')
    this.live.delete(pid)
    // The next file mostly starts at once, and then one message serves both changes.
    this.due ??= setImmediate(() => this.publish())
  }

  signal(pid: number, signal: NodeJS.Signals): void {
    if (!this.live.has(pid)) return
    try {
      if (HAS_GROUPS) process.kill(-pid, signal)
      else killTree(pid)
    } catch {
      // Nothing is left of it.
    }
  }

  private publish(): void {
    clearImmediate(this.due)
    this.due = undefined
    this.watchdog?.stdin?.write(`${[...this.live].map((pid) => -pid).join(' ')}\n`)
  }
}
