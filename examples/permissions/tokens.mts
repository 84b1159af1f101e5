// Permissions travel as a signed token in a bearer header.
import { jwtVerify, SignJWT } from 'jose'
import { Permissions, type Scopes } from './roles.mjs'

/** An application that tokens are made for. */
export interface Client {
  id: string
  secret: Uint8Array
}

/** A client with a new secret. */
export function newClient(id: string): Client {
  return { id, secret: crypto.getRandomValues(new Uint8Array(32)) }
}

/** The client that `AUTH_CLIENT_ID` and `AUTH_CLIENT_SECRET` describe. Other clients have another prefix. */
export function clientFromEnvironment(prefix = 'AUTH_CLIENT', environment = process.env): Client {
  const [id, secret] = [environment[`${prefix}_ID`], environment[`${prefix}_SECRET`]]
  if (!id || !secret) throw new Error(`set ${prefix}_ID and ${prefix}_SECRET`)
  return { id, secret: new TextEncoder().encode(secret) }
}

/** The value of an `Authorization` header that carries these permissions to one client. */
export async function encodeHeader(
  { scopes }: Permissions,
  client: Client,
  lifetime = '1h',
): Promise<string> {
  const token = new SignJWT({ scopes })
    .setProtectedHeader({ alg: 'HS256' })
    .setAudience(client.id)
    .setExpirationTime(lifetime)
  return `Bearer ${await token.sign(client.secret)}`
}

/** The permissions in a header. Rejects if its token is forged, has expired, or is for another client. */
export async function decodeHeader(header: string, client: Client): Promise<Permissions> {
  const token = /^bearer +(\S+)$/i.exec(header)?.[1]
  if (!token) throw new SyntaxError('the header must be "Bearer" and a token')
  const options = { algorithms: ['HS256'], audience: client.id }
  const { payload } = await jwtVerify<{ scopes: Scopes }>(token, client.secret, options)
  return new Permissions(payload.scopes)
}
