import { resolve } from 'node:path'
import type { Browser, BrowserContext, CDPSession, Page } from 'playwright-core'
import type { PageJob } from '../../hosts/browser/protocol.js'
import { isCi } from '../../hosts/node/settings.js'
import { outlineOf } from '../../loader/outline.js'
import type { Suite } from '../suite/suite.js'
import type { Bundler } from './bundler.js'
import { startScript } from './library.js'
import { openProxy, type ProxyOwner } from './proxy.js'
import type { StartPage } from './site.js'

/** What all the files of a run share. */
export interface BrowserTools {
  suite: Suite
  browser: Browser
  bundler: Bundler
  /** The library as one script. */
  library: string
}

/** An empty page, with a session of the DevTools protocol. */
export interface BrowserTab {
  page: Page
  session: CDPSession
}

/** A fresh context, whose every request goes to `owner`. */
export async function openContext(
  browser: Browser,
  owner: ProxyOwner,
  fitsWindow = false,
): Promise<BrowserContext> {
  const proxy = await openProxy(owner)
  try {
    const context = await browser.newContext({
      proxy: proxy.settings,
      ...(fitsWindow && { viewport: null, colorScheme: null }),
    })
    return context.on('close', proxy.close)
  } catch (error) {
    proxy.close()
    throw error
  }
}

/** Opens an empty page. */
export async function openEmptyTab(context: BrowserContext): Promise<BrowserTab> {
  const page = await context.newPage()
  return { page, session: await context.newCDPSession(page) }
}

/** Sends a tab to the page of a test file, with the library ahead of its scripts. */
export async function loadTestFile(
  { session }: BrowserTab,
  file: string,
  { url, runs, preload }: StartPage,
  { suite, library }: BrowserTools,
): Promise<void> {
  const path = resolve(suite.cwd, file)
  const settings = { forbidOnly: isCi(), ...suite.testSettings }
  const outline = settings.strictChecks ? outlineOf(path) : undefined
  const job: PageJob = { settings, title: file, path, outline, ...runs }
  const scripts = [startScript(library, job), preload ?? []].flat()
  await Promise.all([
    session.send('Page.enable'),
    ...scripts.map((source) => session.send('Page.addScriptToEvaluateOnNewDocument', { source })),
  ])
  await session.send('Page.navigate', { url })
}
