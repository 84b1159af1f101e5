// Every way in which happy-dom would reach the network, turned to `send`.

import { cleanText } from '../../files/text.js'
import { runClassic } from './evaluate.js'
import { type Inner, key, unexported } from './happy-dom.js'
import { askOf, type Reply, refuse, send, sendNow } from './network.js'
import { localResource } from './resources.js'
import { type Visit, visits } from './visit.js'

const CONNECTING = 0
const CLOSED = 3

function responseFor(window: Inner, { body, url, ...init }: Reply): Inner {
  const response = new window.Response(body.length > 0 ? body : null, init)
  return Object.defineProperty(response, 'url', { value: url, writable: true })
}

/** happy-dom enters a module in these maps just before it asks for it. */
function isModule(window: Inner, url: string): boolean {
  return Object.values<Map<string, unknown>>(window[key.modules]).some((modules) => modules.has(url))
}

/** happy-dom's `fetch.interceptor` setting. It leaves nothing to happy-dom but `data:` URLs. */
export function interceptorFor(visit: Visit): object {
  return {
    async beforeAsyncRequest({ request, window }: Inner) {
      const { url, signal } = request
      if (url.startsWith('data:')) return undefined
      const file = isModule(window, url) ? localResource(visit, url) : undefined
      if (file) return Object.assign(new window.Response(file.text), { [key.virtualServerFile]: file.name })
      const reply = await new Promise<Reply>((resolve, reject) => {
        const abort = (): unknown =>
          visit.closed ||
          reject(signal.reason ?? new window.DOMException('The request was aborted', 'AbortError'))
        if (signal.aborted) return void abort()
        signal.addEventListener('abort', abort)
        send(visit, askOf(request)).then(resolve, reject)
      })
      return responseFor(window, reply)
    },
    beforeSyncRequest({ request, window }: Inner) {
      if (request.url.startsWith('data:')) return undefined
      const reply = sendNow(visit, askOf(request))
      const ok = reply.status >= 200 && reply.status < 300
      return { ...reply, ok, redirected: false, headers: new window.Headers(reply.headers) }
    },
  }
}

/** A `WebSocket` class whose every connection is refused. */
export function refusingWebSocket(visit: Visit, window: Inner): unknown {
  class WebSocket extends window.EventTarget {
    readonly url: string
    readyState = CONNECTING
    // happy-dom calls only the handlers that are own properties.
    onerror = null
    onclose = null

    constructor(url: unknown) {
      super()
      this.url = String(url)
      refuse(visit, `a WebSocket to ${this.url}`, undefined, '')
      window.setTimeout(() => {
        this.readyState = CLOSED
        this.dispatchEvent(new window.Event('error'))
        this.dispatchEvent(new window.CloseEvent('close', { code: 1006 }))
      })
    }

    send(): void {}
    close(): void {}
  }
  const states = { CONNECTING, OPEN: 1, CLOSING: 2, CLOSED }
  Object.assign(WebSocket.prototype, states)
  return Object.assign(WebSocket, states)
}

/** Leaves the page for another, if its owner answers with one. */
async function leave(visit: Visit, url: URL, { method = 'GET', formData }: Inner): Promise<void> {
  const { window } = visit
  const hasFile = [...(formData?.values() ?? [])].some((value) => typeof value !== 'string')
  const body = formData && !hasFile ? new window.URLSearchParams([...formData]) : formData
  const ask = askOf(new window.Request(url.href, { method: method.toUpperCase(), body }))
  // A refusal has failed the test already, and the page stays.
  const reply = await send(visit, ask).catch(() => undefined)
  if (!reply || reply.status === 204) return
  visit.host.navigated?.({ html: cleanText(reply.body.toString()), url: reply.url, name: reply.url })
}

const Navigator = unexported('browser/utilities/BrowserFrameNavigator.js')
const { navigate } = Navigator

// Links, forms, frames, `location` and `window.open` all come through here.
Navigator.navigate = async (options: Inner): Promise<unknown> => {
  const { frame } = options
  const { browser } = frame.page.context
  const visit = visits.get(browser)
  if (!visit) return navigate.call(Navigator, options)
  if (frame.window !== visit.window) {
    // The request of a frame or a pop-up meets the interceptor, which says why it failed.
    return navigate.call(Navigator, { ...options, windowClass: browser.windowClass }).catch(() => null)
  }
  const { location } = visit.window
  const url = new URL(options.url, location.href)
  const [target, hash] = url.href.split('#')
  if (hash !== undefined && target === location.href.split('#')[0] && !options.formData) {
    if (options.disableHistory) location[key.setURL](frame, url.href)
    else location.hash = url.hash
  } else if (url.protocol === 'javascript:') {
    const code = url.href.slice(url.protocol.length).replace(/(?:%[\da-f]{2})+/gi, decodeBytes)
    const place = { filename: 'javascript: link', lineOffset: 0, columnOffset: 0 }
    if (visit.host.scripts) runClassic(visit.window, code, place)
  } else if (options.disableHistory && url.origin === location.origin) {
    // The way back from `pushState` to the first entry, which happy-dom takes for another page.
    location[key.setURL](frame, url.href)
    visit.window.dispatchEvent(
      new visit.window.PopStateEvent('popstate', { state: visit.window.history.state }),
    )
  } else if (!/^(?:about|blob|data|mailto|sms|tel):$/.test(url.protocol)) {
    await leave(visit, url, options)
  }
  return null
}

function decodeBytes(escapes: string): string {
  return Buffer.from(escapes.replaceAll('%', ''), 'hex').toString()
}
