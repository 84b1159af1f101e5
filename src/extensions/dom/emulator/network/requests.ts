// Turns the requests that happy-dom would send to the network to the page's owner.

import { type Inner, key } from '../happy-dom.js'
import type { Visit } from '../visit.js'
import { type PageReply, pageRequestOf, refuse, send, sendNow } from './send.js'

const CONNECTING = 0
const CLOSED = 3

function responseFor(window: Inner, { body, url, ...init }: PageReply): Inner {
  const response = new window.Response(body.length > 0 ? body : null, init)
  return Object.defineProperty(response, 'url', { value: url, writable: true })
}

/** happy-dom's `fetch.interceptor` setting. It leaves nothing to happy-dom but `data:` URLs. */
export function interceptorFor(visit: Visit): object {
  return {
    async beforeAsyncRequest({ request, window }: Inner) {
      const { url, signal } = request
      if (url.startsWith('data:')) return undefined
      // A body that was given as a stream has not been read yet.
      if (request.body && !request[key.bodyBuffer]) request[key.bodyBuffer] = await request.buffer()
      const reply = await new Promise<PageReply>((resolve, reject) => {
        const abort = (): unknown =>
          visit.closed ||
          reject(signal.reason ?? new window.DOMException('The request was aborted', 'AbortError'))
        if (signal.aborted) return void abort()
        signal.addEventListener('abort', abort)
        send(visit, pageRequestOf(request)).then(resolve, reject)
      })
      return responseFor(window, reply)
    },
    beforeSyncRequest({ request, window }: Inner) {
      if (request.url.startsWith('data:')) return undefined
      const reply = sendNow(visit, pageRequestOf(request))
      const ok = reply.status >= 200 && reply.status < 300
      return { ...reply, ok, redirected: false, headers: new window.Headers(reply.headers) }
    },
  }
}

/** A `Request` class that keeps the bytes of a body when XMLHttpRequest makes one request from another. */
export function bodyKeepingRequest(window: Inner): unknown {
  return class Request extends window.Request {
    constructor(input: unknown, init?: Inner) {
      super(input, init)
      if (init?.[key.bodyBuffer])
        for (const part of [key.bodyBuffer, key.contentType]) Reflect.set(this, part, init[part])
    }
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
