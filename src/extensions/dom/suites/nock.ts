import type * as http from 'node:http'
import type * as https from 'node:https'
import { Socket } from 'node:net'
import { buffer } from 'node:stream/consumers'
import { checkPeerVersion, findPeer } from '../../../support/peer.js'

const UNMOCKED = /^(?:ERR_NOCK_NO_MATCH|ENETUNREACH|TAPWRIGHT_UNMOCKED)$/
const NO_BODY = new Set([204, 205, 304])

/** nock, if it has been loaded. Until then the tests have no mocks. */
function loadedNock():
  | { filename: string; exports: { activeMocks(): string[]; cleanAll(): void } }
  | undefined {
  return require.cache[findPeer('nock') ?? '']
}

/** Removes all mocks. */
export function cleanNock(): void {
  loadedNock()?.exports.cleanAll()
}

/**
 * Puts a page's request to nock, and gives nothing if no mock matches. nock passes such a request on
 * to the agent, and this one opens no connection, whatever `allowUnmocked` or `NOCK_OFF` say.
 */
export async function askNock(request: Request): Promise<Response | undefined> {
  const nock = loadedNock()
  if (!nock?.exports.activeMocks().length || !/^https?:/.test(request.url)) return undefined
  // Only now, because a project may load an older nock for other tests.
  checkPeerVersion('nock', nock.filename, "Mocking a page's requests")
  // The modules themselves, since nock replaces their functions.
  const client: typeof http | typeof https = require(
    request.url.startsWith('https:') ? 'node:https' : 'node:http',
  )
  const body = Buffer.from(await request.arrayBuffer())
  try {
    const reply = await new Promise<http.IncomingMessage>((resolve, reject) => {
      const agent = Object.assign(new client.Agent(), {
        createConnection() {
          reject(Object.assign(new Error('no mock matches'), { code: 'TAPWRIGHT_UNMOCKED' }))
          // Never connected: whoever asked for it only needs something to listen to.
          return new Socket()
        },
      })
      const options = { method: request.method, headers: Object.fromEntries(request.headers), agent }
      client
        .request(request.url, options, resolve)
        .on('error', reject)
        .end(body.length > 0 ? body : undefined)
    })
    const status = reply.statusCode ?? 200
    const headers = Object.entries(reply.headers).map(([name, value]): [string, string] => [
      name,
      String(value),
    ])
    const content = await buffer(reply)
    const statusText = reply.statusMessage ?? ''
    return new Response(NO_BODY.has(status) ? null : new Uint8Array(content), { status, statusText, headers })
  } catch (error) {
    // Any other error is one that the test asked for, with `replyWithError`.
    return UNMOCKED.test(String((error as NodeJS.ErrnoException).code)) ? undefined : Response.error()
  }
}
