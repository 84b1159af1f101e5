import { setTimeout as sleep } from 'node:timers/promises'
import type { BrowserContext, Request } from 'playwright-core'
import { now } from '../../core/run.js'
import { isElsewhere, LOCATE_PATH } from '../../hosts/browser/protocol.js'

/** A page can do without these, so as on happy-dom they are left out, and fail no test. */
const DECORATION = new Set(['font', 'image', 'manifest', 'media', 'stylesheet', 'texttrack'])
const POLL = 5

/** The requests of one browser context: those that are under way, and those that were meant for elsewhere. */
export class Traffic {
  /** How many requests have ended. */
  ended = 0
  private readonly underWay = new Set<Request>()
  /** What to call each refused request, by its URL. */
  private readonly refused = new Map<string, string>()
  /** The URLs that need no failure from here. */
  private readonly settled = new Set<string>()
  /** The hosts that the proxy has refused. It also sees the requests of shared workers, which Playwright does not. */
  private readonly atProxy = new Map<string, URL>()

  get isBusy(): boolean {
    return this.underWay.size > 0
  }

  /** Starts to follow the requests of a context. */
  watch(context: BrowserContext): void {
    const end = (request: Request): void => {
      if (this.underWay.delete(request)) this.ended++
    }
    context.on('request', (request) => this.start(request))
    context.on('requestfinished', end).on('requestfailed', end)
    // A reply whose body nobody reads never counts as finished.
    context.on('response', (response) => end(response.request()))
    context.on('page', (page) =>
      page.on('websocket', (socket) => this.refused.set(socket.url(), `a WebSocket to ${socket.url()}`)),
    )
  }

  /** Learns that the page has failed a test for this URL. */
  noteReported(url: string): void {
    this.settled.add(withoutHash(url))
  }

  /** Learns of a request that the proxy has refused. */
  noteRefused(url: URL): void {
    this.atProxy.set(url.host, url)
  }

  /** The refused requests that have failed no test yet, in words. */
  get unreported(): string[] {
    const hosts = new Set([...this.refused.keys(), ...this.settled].map((url) => new URL(url).host))
    return [
      ...[...this.refused].filter(([url]) => !this.settled.has(url)).map(([, what]) => what),
      ...[...this.atProxy.keys()].filter((host) => !hosts.has(host)).map((host) => `a request to ${host}`),
    ]
  }

  /** Waits until no request is under way, or until the time `deadline`. */
  async quiet(deadline: number): Promise<void> {
    while (this.isBusy && now() < deadline) await sleep(POLL)
  }

  private start(request: Request): void {
    const url = new URL(request.url())
    const isDecoration = DECORATION.has(request.resourceType())
    if (isElsewhere(url)) {
      if (isDecoration) this.settled.add(url.href)
      else this.refused.set(url.href, `${request.method()} ${url.href}`)
    } else if (!isDecoration && url.pathname !== LOCATE_PATH) {
      this.underWay.add(request)
    }
  }
}

function withoutHash(url: string): string {
  return url.replace(/#[\s\S]*/, '')
}
