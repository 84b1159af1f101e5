import { misuse } from '../../../../core/matchers.js'
import { placed, type Site, wholeStack } from '../../../../core/run.js'
import { isThenable, print } from '../../../../core/values.js'
import { type Inner, key } from '../happy-dom.js'
import type { Visit } from '../visit.js'

const MAX_REDIRECTS = 20
const REDIRECT = new Set([301, 302, 303, 307, 308])

/** A request as plain data, which unlike a `Request` can be sent again after a redirect. */
export interface PageRequest {
  url: string
  method?: string
  headers?: [string, string][]
  body?: Uint8Array | undefined
  /** Set for what a page can do without, so that no answer is no failure. */
  optional?: boolean
  /** Set for a link, a form or a change of `location`. */
  leaves?: boolean
  /** The line that asks, where that is not on the stack. */
  site?: Site | undefined
}

/** A response that has been read to its end. */
export interface PageReply {
  url: string
  status: number
  statusText: string
  headers: [string, string][]
  body: Buffer
}

/** Fails the running test for a request that nothing answers, and returns the error for the page. */
export function refuse(visit: Visit, what: string, site?: Site, advice = visit.owner.advice): Error {
  const message = `${what} was refused, because a page reaches no network${advice ? `: ${advice}` : ''}`
  return visit.fail(placed(new visit.window.TypeError(message), site))
}

/** The error for a request without an answer. It fails the test, unless the page can do without. */
export function unanswered(
  visit: Visit,
  { method = 'GET', url, optional, leaves, site }: PageRequest,
): Error {
  const what = leaves ? `leaving the page for ${url}` : `${method} ${url}`
  return optional ? new Error(`${url} got no answer`) : refuse(visit, what, site)
}

/** One of happy-dom's requests as plain data. */
export function pageRequestOf(request: Inner): PageRequest {
  const headers: [string, string][] = [...request.headers]
  const type = request[key.contentType]
  if (type && !request.headers.has('content-type')) headers.push(['content-type', type])
  return { url: request.url, method: request.method, headers, body: request[key.bodyBuffer] ?? undefined }
}

function callFetchOption(visit: Visit, { url, method, headers, body }: PageRequest): unknown {
  try {
    return visit.owner.fetch?.(new Request(url, { method, headers, body: body as BodyInit }))
  } catch (error) {
    throw visit.fail(error)
  }
}

/** The answer as a response. It throws what the page is to get where there is none. */
function responseOf(visit: Visit, ask: PageRequest, answer: unknown): Response {
  if (answer === undefined || answer === null) throw unanswered(visit, ask)
  const response = answer as Response
  if (typeof response.arrayBuffer !== 'function' || typeof response.status !== 'number') {
    const error = misuse(`the fetch option must return a Response, but gave ${print(answer)} for ${ask.url}`)
    throw visit.fail(placed(error, ask.site))
  }
  if (response.type === 'error')
    throw placed(new visit.window.TypeError(`Failed to fetch ${ask.url}`), ask.site)
  return response
}

function replyOf(url: string, { status, statusText, headers }: Response, body: Buffer): PageReply {
  return { url, status, statusText, headers: [...headers], body }
}

async function follow(visit: Visit, first: PageRequest): Promise<PageReply> {
  let ask = first
  for (let count = 0; count <= MAX_REDIRECTS; count++) {
    let answer = callFetchOption(visit, ask)
    // A refusal that needs no waiting must fail the test before a synchronous one has ended.
    if (isThenable(answer))
      answer = await Promise.resolve(answer).catch((error) => Promise.reject(visit.fail(error)))
    const response = responseOf(visit, ask, answer)
    const location = REDIRECT.has(response.status) ? response.headers.get('location') : null
    // From a clone, so that one response can answer many requests.
    if (location === null)
      return replyOf(ask.url, response, Buffer.from(await response.clone().arrayBuffer()))
    const url = new URL(location, ask.url).href
    ask = response.status >= 307 ? { ...ask, url } : { ...ask, url, method: 'GET', body: undefined }
  }
  throw visit.fail(placed(new Error(`${first.url} redirects more than ${MAX_REDIRECTS} times`), first.site))
}

/** Asks the page's owner for a reply. A page that has been closed or aborted meanwhile hears no more of it. */
export function send(visit: Visit, ask: PageRequest): Promise<PageReply> {
  return new Promise((resolve, reject) => {
    if (visit.closed) return
    const isWanted = (): boolean => visit.requests.delete(request) && !visit.closed
    const request: Promise<unknown> = follow(visit, { ...ask, site: ask.site ?? wholeStack() }).then(
      (reply) => isWanted() && resolve(reply),
      (error) => isWanted() && reject(error),
    )
    visit.requests.add(request)
  })
}

/** `send` for a synchronous XMLHttpRequest. */
export function sendNow(visit: Visit, ask: PageRequest): PageReply {
  const bodies = new Map<unknown, unknown>()
  const answer = notingBodies(bodies, () => callFetchOption(visit, ask))
  const response = isThenable(answer) ? undefined : responseOf(visit, ask, answer)
  const body = bodies.has(response) ? (bodies.get(response) ?? '') : (response as Inner)?.[key.buffer]
  if (response && (typeof body === 'string' || body instanceof Uint8Array))
    return replyOf(ask.url, response, Buffer.from(body))
  if (isThenable(answer)) answer.then(undefined, () => {})
  const advice = visit.owner.advice && 'a synchronous request needs a new Response of text or bytes, at once'
  throw refuse(visit, `the synchronous ${ask.method} ${ask.url}`, undefined, advice)
}

/** A `Response` gives its body only through a promise, so this notes the body while it is being made. */
function notingBodies(bodies: Map<unknown, unknown>, make: () => unknown): unknown {
  const Real = Response
  globalThis.Response = class extends Real {
    constructor(body?: BodyInit | null, init?: ResponseInit) {
      super(body, init)
      bodies.set(this, body)
    }

    static override json(data: unknown, init?: ResponseInit): Response {
      const response = Real.json(data, init)
      bodies.set(response, JSON.stringify(data))
      return response
    }
  }
  try {
    return make()
  } finally {
    globalThis.Response = Real
  }
}
