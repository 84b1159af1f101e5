import { setTimeout as sleep } from 'node:timers/promises'
import type { BrowserContext } from 'playwright-core'
import { now } from '../../core/run.js'
import { NO_TESTS, type Point } from '../../core/session.js'
import { escapeLines } from '../../core/values.js'
import { BINDING, LAST_WAIT, LIBRARY, type PageMessage, refusal } from '../../hosts/browser/protocol.js'
import { mayBeHelper } from '../files/kinds.js'
import { MessageReader } from '../processes/messages.js'
import type { FileJob } from '../processes/pool.js'
import { Spool } from '../processes/spool.js'
import { timedOut, timerDelay } from '../processes/timeout.js'
import { commandFailure } from '../settings/errors.js'
import { BundleError } from './bundler.js'
import { needsNode } from './library.js'
import { FileSite } from './site.js'
import { type BrowserTab, type BrowserTools, loadTestFile, openContext, openEmptyTab } from './tab.js'
import { Traffic } from './traffic.js'

/** How long a page has to answer, before the script that it is running is stopped, and after. */
const GRACE = 1000
const NODE_GLOBAL = /^ReferenceError: (process|Buffer|__dirname|__filename) is not defined$/
const FOREIGN_TAP = /^(?:TAP version \d+$|not ok \d)/
const NOT_DECLARED = 'in a browser, only the tests that are declared with tapwright or tapwright/tape count'
const NO_SUCH_PAGE = /context was destroyed|navigated or closed|has been closed|crashed/i

/** The run of one file in a browser context of its own. Its messages wait in a spool until its turn comes. */
export class PageRun implements FileJob {
  ended = false
  failed = false
  private spool!: Spool
  private reader!: MessageReader
  private context: Promise<BrowserContext> | undefined
  private tab: BrowserTab | undefined
  private readonly traffic = new Traffic()
  private durationMs = 0
  private loads = 0
  private runningTest: string | undefined
  private printsTap = false
  /** Whether the command has ended the file, so that the page's own last words are not expected. */
  private wasStopped = false
  private isStopping = false
  private onStopped = (): void => {}
  private markLoading = (): void => {}

  constructor(
    readonly file: string,
    private readonly tools: BrowserTools,
  ) {}

  start(_: unknown, scratch: string, onEnd: () => void): void {
    const { report, configs } = this.tools.suite
    const start = now()
    this.spool = new Spool(`${scratch}.results`)
    this.reader = new MessageReader(this.spool, report, () => {})
    const timer = setTimeout(() => this.cutShort(timedOut(configs.timeout)), timerDelay(configs.timeout))
    const stopped = new Promise<void>((resolve) => {
      this.onStopped = resolve
    })
    const running = this.run().catch((error) => this.explain(error))
    void Promise.race([running, stopped]).then(async () => {
      clearTimeout(timer)
      this.isStopping = true
      // A context that does not close goes with the browser.
      await Promise.race([this.context?.then((context) => context.close()).catch(() => {}), sleep(5 * GRACE)])
      for (const what of this.traffic.unreported) this.fail('a request to another origin', refusal(what))
      this.durationMs = now() - start
      this.ended = true
      onEnd()
    })
  }

  interrupt(): void {
    void this.cutShort('was interrupted')
  }

  /** What a page logs as an error is passed on as it comes. */
  poll(): void {}

  read(): boolean {
    return this.reader.read()
  }

  conclude(): void {
    const { file, reader } = this
    const { report } = this.tools.suite
    if (reader.isEmpty) report.point({ heading: file, name: NO_TESTS, skip: '', isPlaceholder: true })
    if (reader.problem && !this.wasStopped) report.fail(`${file} ${reader.problem}`)
    report.endFile(this.durationMs, reader.hasMatch)
    this.spool.remove()
  }

  private async run(): Promise<void> {
    const { file, tools, traffic } = this
    const { cwd, configs } = tools.suite
    const site = new FileSite(file, cwd, configs.import, tools.bundler, (error) => this.failToBundle(error))
    this.context = openContext(tools.browser, {
      answer: (url) => site.answer(url),
      refused: (url) => traffic.noteRefused(url),
    })
    const preparing = site.prepare().catch((error) => void this.failToBundle(error))
    const [startPage, tab] = await Promise.all([
      preparing,
      this.context.then((context) => this.open(context)),
    ])
    if (!startPage) return this.stop()
    const loading = new Promise<void>((resolve) => {
      this.markLoading = resolve
    })
    await Promise.all([loadTestFile(tab, file, startPage, tools), loading])
    do await this.settle()
    while (!(await this.ask('finish()')))
    // What another library prints would pass for plain output, and its failures with it.
    const mayBeEmpty = this.failed || (mayBeHelper(file) && !this.printsTap)
    if (!mayBeEmpty && !(await this.ask('hasDeclared()'))) this.fail(`${file} declared no test`, NOT_DECLARED)
  }

  private async open(context: BrowserContext): Promise<BrowserTab> {
    this.traffic.watch(context)
    const tab = await openEmptyTab(context)
    const { page, session } = tab
    page.on('crash', () => this.stop('crashed its page'))
    // When the browser goes, its pages close first.
    page.on('close', () => setImmediate(() => this.stop('closed its page')))
    session.on('Runtime.bindingCalled', ({ payload }) => this.receive(payload))
    // Only a document without the library, such as the browser's own error page, does not announce itself.
    page.on('framenavigated', (frame) => {
      if (frame === page.mainFrame() && frame.url().startsWith('chrome-error:')) this.stop('left its page')
    })
    await Promise.all([session.send('Runtime.enable'), session.send('Runtime.addBinding', { name: BINDING })])
    this.tab = tab
    return tab
  }

  /** Waits until the page has nothing more to do. The reply to a request may still bring an error, or more tests. */
  private async settle(): Promise<void> {
    const { traffic } = this
    await this.ask('settle()')
    const deadline = now() + LAST_WAIT
    let seen: number
    do {
      await traffic.quiet(deadline)
      seen = traffic.ended
      await this.ask('rest()')
    } while ((traffic.ended !== seen || traffic.isBusy) && now() < deadline)
  }

  /** Calls a method of the page's `PageRunner`. */
  private async ask(call: string): Promise<unknown> {
    const { session } = this.tab as BrowserTab
    const expression = `${LIBRARY}.runner.${call}`
    const { result, exceptionDetails } = await session.send('Runtime.evaluate', {
      expression,
      awaitPromise: true,
    })
    if (exceptionDetails) throw new Error(result.description ?? exceptionDetails.text)
    return result.value
  }

  private receive(json: string): void {
    if (this.wasStopped || this.ended) return
    const message: PageMessage = JSON.parse(json)
    switch (message.type) {
      case 'stderr':
        this.tools.suite.report.errorOutput(`${escapeLines(message.text)}\n`)
        break
      case 'refused':
        this.traffic.noteReported(message.url)
        break
      case 'running':
        this.runningTest = message.name
        break
      case 'start':
        if (++this.loads > 1) this.stop('left its page')
        this.markLoading()
        break
      case 'point':
        this.add(this.explained(message.point))
        break
      default:
        this.printsTap ||= message.type === 'log' && FOREIGN_TAP.test(message.line)
        this.spool.append(`${json}\n`)
    }
  }

  private explained(point: Point): Point {
    const { name, diagnostic, aboutProcess } = point
    const global = NODE_GLOBAL.exec(diagnostic?.message ?? '')?.[1]
    if (diagnostic && global) diagnostic.message += `. ${needsNode(global)}`
    return aboutProcess ? { ...point, name: `${this.file}: ${name}` } : point
  }

  private add(point: Point): void {
    this.failed ||= point.diagnostic !== undefined
    this.spool.append(`${JSON.stringify({ type: 'point', point })}\n`)
  }

  private fail(name: string, message = name): void {
    this.add({ heading: this.file, name, diagnostic: commandFailure(message) })
  }

  private failFromOutside(problem: string): void {
    const name = `${this.file} ${problem}`
    this.fail(name, this.runningTest === undefined ? name : `${name} while "${this.runningTest}" was running`)
  }

  private failToBundle(error: unknown): void {
    const place = error instanceof BundleError ? error.place : undefined
    const at = place && `<anonymous> (${place.file}:${place.line}:${place.column})`
    const diagnostic = { ...commandFailure((error as Error).message), at }
    this.add({ heading: this.file, name: `${this.file} cannot be run`, diagnostic, place })
  }

  /** A call into the page has failed. If the page has gone, the event that says how may still be on its way. */
  private async explain(error: Error): Promise<void> {
    const isGone = NO_SUCH_PAGE.test(error.message)
    if (isGone) await sleep(GRACE / 2)
    this.stop(isGone ? 'left its page' : `cannot be run: ${error.message}`)
  }

  /** Ends the file from outside. `problem` is in words that follow the file's name. */
  private stop(problem?: string): void {
    if (this.isStopping) return
    this.isStopping = true
    this.wasStopped = true
    if (problem) this.failFromOutside(this.tools.browser.isConnected() ? problem : 'lost its browser')
    this.onStopped()
  }

  /** Has the page name its running test, even if that spins, and ends the file. */
  private async cutShort(problem: string): Promise<void> {
    if (this.isStopping) return
    this.isStopping = true
    let wasSaid: unknown = false
    if (this.loads > 0) {
      const saying = this.ask(`cutShort(${JSON.stringify(`${this.file} ${problem}`)})`).catch(() => false)
      wasSaid = await Promise.race([saying, sleep(GRACE)])
      if (wasSaid === undefined) {
        this.tab?.session.send('Runtime.terminateExecution').catch(() => {})
        wasSaid = await Promise.race([saying, sleep(GRACE)])
      }
    }
    this.wasStopped = true
    if (!wasSaid) this.failFromOutside(problem)
    this.onStopped()
  }
}
