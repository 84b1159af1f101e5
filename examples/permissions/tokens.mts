// A user's identity and permissions travel as a signed token in a bearer header.
import { jwtVerify, SignJWT } from 'jose'
import { Permissions, type Scopes } from './roles.mjs'

/** What a token says. */
export interface Token {
  uid: string
  permissions: Permissions
  /** Whatever else the application wants to pass on. It must survive JSON. */
  metadata?: Record<string, unknown>
}

type Claims = { uid: string; scopes: Scopes; metadata: Record<string, unknown> }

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

/** The value of an `Authorization` header that carries this token to one client. */
export async function encodeHeader(token: Token, client: Client, lifetime = '1h'): Promise<string> {
  const { uid, permissions, metadata = {} } = token
  const jwt = new SignJWT({ uid, scopes: permissions.scopes, metadata })
    .setProtectedHeader({ alg: 'HS256' })
    .setAudience(client.id)
    .setExpirationTime(lifetime)
  return `Bearer ${await jwt.sign(client.secret)}`
}

/** The token in a header. Rejects if it is forged, has expired, or is for another client. */
export async function decodeHeader(header: string, client: Client): Promise<Required<Token>> {
  const jwt = /^bearer +(\S+)$/i.exec(header)?.[1]
  if (!jwt) throw new SyntaxError('the header must be "Bearer" and a token')
  const options = { algorithms: ['HS256'], audience: client.id }
  const { payload } = await jwtVerify<Claims>(jwt, client.secret, options)
  return { uid: payload.uid, permissions: new Permissions(payload.scopes), metadata: payload.metadata }
}
