// Every request of a browser context goes through a proxy of its own, whether a page, a frame or a worker makes
// it. The proxy answers for one origin, and passes nothing on, so no request can reach another server.
// Any process of this machine can connect to it, so it answers only with a password that the browser alone is told.
import { randomBytes, timingSafeEqual } from 'node:crypto'
import { once } from 'node:events'
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http'
import type { AddressInfo } from 'node:net'
import { ORIGIN } from '../../hosts/browser/protocol.js'
import type { Served } from './files.js'

/** What a proxy serves. */
export interface ProxyOwner {
  answer(url: URL): Promise<Served | undefined> | Served | undefined
  /** Hears of a refused request that certainly came from a page or its workers, and not from the browser itself. */
  refused?(url: URL): void
}

/** A proxy that listens on loopback. */
export interface OpenProxy {
  /** The `proxy` option of a browser context. Without the `bypass`, a browser would reach loopback directly. */
  settings: { server: string; bypass: string; username: string; password: string }
  close(): void
}

const USERNAME = 'tapwright'
const CHALLENGE = `Basic realm="${USERNAME}"`

/** Starts a proxy on a free port. */
export async function openProxy(owner: ProxyOwner): Promise<OpenProxy> {
  const password = randomBytes(24).toString('hex')
  const expected = Buffer.from(`Basic ${btoa(`${USERNAME}:${password}`)}`)
  const hasPassword = ({ headers }: IncomingMessage): boolean => {
    const given = Buffer.from(headers['proxy-authorization'] ?? '')
    return given.length === expected.length && timingSafeEqual(given, expected)
  }
  const server = createServer((request, response) => {
    // The browser is asked once. From then on it sends the password with every request of the context.
    if (!hasPassword(request)) response.writeHead(407, { 'proxy-authenticate': CHALLENGE }).end()
    else respond(owner, request, response).catch((error) => response.writeHead(500).end(String(error)))
  })
  // HTTPS and WebSockets ask for a tunnel. The browser's own calls home all go to the port of HTTPS.
  server.on('connect', (request, socket) => {
    const url = `ws://${request.url}`
    if (hasPassword(request) && !url.endsWith(':443') && URL.canParse(url)) owner.refused?.(new URL(url))
    socket.on('error', () => {}).end('HTTP/1.1 403 Forbidden\r\n\r\n')
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  const { port } = server.address() as AddressInfo
  return {
    settings: { server: `http://127.0.0.1:${port}`, bypass: '<-loopback>', username: USERNAME, password },
    close: () => server.close().closeAllConnections(),
  }
}

async function respond(
  owner: ProxyOwner,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<unknown> {
  const { method, headers, url: target = '' } = request
  const url = URL.canParse(target) ? new URL(target) : undefined
  if (url?.origin !== ORIGIN) {
    if (url && (headers.origin ?? headers.referer)) owner.refused?.(url)
    return response.writeHead(403).end()
  }
  if (method !== 'GET' && method !== 'HEAD') return response.writeHead(405, { allow: 'GET, HEAD' }).end()
  const served = await owner.answer(url)
  if (!served) return response.writeHead(url.pathname === '/favicon.ico' ? 204 : 404).end()
  return response
    .writeHead(200, { 'content-type': served.type, 'cache-control': 'no-store' })
    .end(served.body)
}
