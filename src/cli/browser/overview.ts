import { once } from 'node:events'
import type { Page } from 'playwright-core'
import { ORIGIN } from '../../hosts/browser/protocol.js'
import { warn } from '../../hosts/node/output/output.js'
import { RUN_HEADING, titleOf } from '../reporters/report.js'
import { type Served, textAs } from './files.js'
import { type OverviewEntry, overviewBody, overviewPage } from './overview-page.js'
import { FileSite, runsInBrowser } from './site.js'
import { type BrowserTools, loadTestFile, openContext, openEmptyTab } from './tab.js'

const REDRAW_AFTER = 100

/** The page of `--headed`, which lists every file with its results, and opens a file for the developer tools. */
export class Overview {
  private files: OverviewEntry[] = []
  private readonly own: OverviewEntry = { name: RUN_HEADING, items: [], canOpen: false }
  private durationMs: number | undefined
  private page: Page | undefined
  private redraw: NodeJS.Timeout | undefined

  constructor(private readonly tools: BrowserTools) {}

  /** Opens the window, which follows the report from now on. */
  async show(): Promise<void> {
    const entry = (file: string | undefined): OverviewEntry =>
      this.files.find(({ name }) => name === file) ?? this.own
    const redrawing =
      <Event>(listener: (event: Event) => unknown) =>
      (event: Event): void => {
        listener(event)
        this.redraw ??= setTimeout(() => this.draw(), REDRAW_AFTER)
      }
    this.tools.suite.report.add({
      onRunStart: redrawing(({ files }) => {
        this.files = files.map((file) => ({ name: titleOf(file), items: [], canOpen: runsInBrowser(file) }))
      }),
      onPoint: redrawing((point) => entry(point.file).items.push(point)),
      onLog: redrawing(({ file, line }) => entry(file).items.push(line)),
      onFileResult: redrawing((result) => Object.assign(entry(result.file), { result })),
      onRunResult: redrawing(({ durationMs }) => {
        this.durationMs = durationMs
      }),
    })
    const context = await openContext(this.tools.browser, { answer: (url) => this.answer(url) }, true)
    this.page = await context.newPage()
    await this.page.goto(ORIGIN)
  }

  /** Resolves when the user has closed the window, or has stopped the command. */
  async closed(): Promise<void> {
    const { page } = this
    const { stop } = this.tools.suite
    if (!page || page.isClosed() || stop.aborted) return
    page.bringToFront().catch(() => {})
    warn('the browser stays open: close its window, or press Ctrl-C')
    await Promise.race([new Promise((resolve) => page.once('close', resolve)), once(stop, 'abort')])
  }

  private get body(): string {
    return overviewBody(this.files, this.own, this.durationMs)
  }

  private draw(): void {
    this.redraw = undefined
    // The user may have closed the window.
    this.page?.evaluate(`document.body.innerHTML = ${JSON.stringify(this.body)}, undefined`).catch(() => {})
  }

  private async answer({ pathname, searchParams }: URL): Promise<Served | undefined> {
    if (pathname === '/') return textAs('html', overviewPage(this.body))
    const file = pathname === '/open' ? this.files[Number(searchParams.get('file'))] : undefined
    if (!file?.canOpen) return undefined
    await openToDebug(file.name, this.tools).catch((error) => warn(error.message))
    return textAs('txt', '')
  }
}

/** Runs a file in a window that stays, with its TAP on the console. A reload runs the file as it is then. */
async function openToDebug(file: string, tools: BrowserTools): Promise<void> {
  const { suite, browser, bundler } = tools
  const site = new FileSite(file, suite.cwd, suite.configs.import, bundler, (error) =>
    warn((error as Error).message),
  )
  const startPage = await site.prepare()
  const answer = async (url: URL): Promise<Served | undefined> => {
    if (url.href === startPage.url) await site.prepare()
    return site.answer(url)
  }
  const context = await openContext(browser, { answer }, true)
  const tab = await openEmptyTab(context)
  tab.page.on('close', () => context.close().catch(() => {}))
  // With a listener, Playwright leaves a dialog to the user.
  tab.page.on('dialog', () => {})
  await loadTestFile(tab, file, startPage, tools)
}
