import { promised } from '../../core/run.js'
import {
  type FileState,
  type Printer,
  pointOf,
  type Result,
  reportUnmatched,
  type Sink,
  TapDocument,
} from '../../core/session.js'
import { isImminent, type PendingTimer, pause, waitForTimers } from './pending.js'
import { LAST_WAIT, type PageJob } from './protocol.js'
import { real } from './real.js'
import { BrowserRun } from './run.js'

/** How long the queue must stay empty before the `afterAll` hooks of the top level run, if timers are pending. */
const CLOSE_AFTER = 100
const FORCE_AFTER = 500
/** Without the command nothing knows of pending requests, so the end waits this long for what they may declare. */
const QUIET = 100

/** A TAP document on the console, with a call for each line, which is what the tools that collect it expect. */
export function consolePrinter(): Printer {
  return new TapDocument((text) => {
    for (const line of text.slice(0, -1).split('\n')) real.log(line)
  })
}

/** The run of this page, joined to where its results go. */
export class BrowserSession implements Sink {
  readonly run: BrowserRun
  /** Whether the queue has ever had work. */
  hasDeclared = false
  /** When the queue last became empty. */
  idleSince = real.now()
  private readonly whenIdle: (() => void)[] = []

  constructor(
    private readonly printer: Printer,
    file: FileState,
    private readonly settings: PageJob['settings'] = {},
    isPage = false,
  ) {
    this.run = new BrowserRun(this, settings, file, isPage)
    this.run.onActivity((busy) => {
      this.hasDeclared = true
      if (busy) return
      this.idleSince = real.now()
      for (const resolve of this.whenIdle.splice(0)) resolve()
    })
  }

  heading(text: string): void {
    if (!this.run.ended) this.printer.heading(text)
  }

  /** A failure is printed even after the end, where it spoils the document, because it must not be lost. */
  result(result: Result): void {
    if (!this.run.ended || result.failure) this.printer.point(pointOf(result))
  }

  note(text: string): void {
    for (const line of text.split(/\r?\n/)) {
      if (this.run.ended) real.log(line)
      else this.printer.log(line, this.run.heading)
    }
  }

  /** Resolves when the queue is empty. */
  idle(): Promise<void> {
    return promised((resolve) => (this.run.busy ? this.whenIdle.push(resolve) : resolve()))
  }

  /** Resolves when the queue is empty, all hooks have run, and no timer is worth waiting for. */
  async settle(): Promise<void> {
    const { run } = this
    do {
      await this.idle()
      const patience = run.needsClosing ? CLOSE_AFTER : this.settings.forceExit ? FORCE_AFTER : LAST_WAIT
      const deadline = this.idleSince + patience
      await waitForTimers((timer) => !run.busy && this.isAwaited(timer, deadline), deadline + CLOSE_AFTER)
      if (!run.busy && run.needsClosing) run.close()
    } while (run.busy)
  }

  /** Ends the document. `judgeFilters` is off where the command does that, over all files. */
  finish(judgeFilters: boolean): void {
    const { run } = this
    if (run.ended) return
    if (judgeFilters) reportUnmatched(run)
    run.endFile(run.root.file)
    run.ended = true
    this.printer.end(run.root.file.title, run.selection.hasMatch)
  }

  /** Ends the document once nothing more is declared, for a page that no command watches. */
  async finishAlone(): Promise<void> {
    do {
      await this.settle()
      await pause(QUIET)
    } while (this.run.busy || this.run.needsClosing)
    this.finish(true)
  }

  /** What the listeners of a page start, such as the fading of a message, is the app's and not the tests'. */
  private isAwaited(timer: PendingTimer, deadline: number): boolean {
    if (isImminent(timer)) return true
    return timer.due <= deadline && !timer.repeats && !(this.run.isPage && timer.fromListener)
  }
}

/** Resolves when the page has loaded, and its own listeners for that have run. */
export function pageLoaded(): Promise<void> {
  return promised((resolve) => {
    if (globalThis.document?.readyState === 'complete' || !globalThis.document) resolve()
    else globalThis.addEventListener('load', () => resolve(pause(0)))
  })
}
