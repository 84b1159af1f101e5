// A small permissions model, here to be tested.
import { jwtVerify, SignJWT } from 'jose'

/** An `org/repo` name. `_` in a part stands for the whole of that level, as in `acme/_`. */
export interface Slug {
  org: string
  repo: string
}

/** Reads `org/repo`. */
export function parseSlug(text: string): Slug {
  const [, org, repo] = /^([\w.-]+)\/([\w.-]+)$/.exec(text) ?? []
  if (!org || !repo) throw new SyntaxError(`"${text}" is not an org/repo slug`)
  if (org === '_' && repo !== '_') throw new SyntaxError(`"${text}" names a repo in no org`)
  return { org, repo }
}

/** Whether a grant (`*`, `org/*` or `org/repo`) reaches a slug. Only a `*` reaches a `_`. */
export function grants(grant: string, slug: string): boolean {
  const { org, repo } = parseSlug(slug)
  if (grant === '*') return true
  return org !== '_' && (grant === `${org}/*` || (repo !== '_' && grant === slug))
}

/** A set of grants, written as a scope such as `foo/*:bar/baz`. Each change makes a new role. */
export class Role {
  readonly grants: readonly string[]

  constructor(scope = '') {
    const all = [...new Set(scope.split(':').filter(Boolean))]
    const invalid = all.find((grant) => !/^(\*|[\w.-]+\/(\*|[\w.-]+))$/.test(grant))
    if (invalid) throw new SyntaxError(`"${invalid}" is not a grant: write *, org/* or org/repo`)
    // A grant that a wider one covers adds nothing.
    this.grants = all.filter((grant) => !all.some((other) => other !== grant && covers(other, grant))).sort()
  }

  get scope(): string {
    return this.grants.join(':')
  }

  add(scope: string): Role {
    return new Role(`${this.scope}:${scope}`)
  }

  /** Takes away every grant that `scope` covers. A wider grant cannot lose just a part. */
  remove(scope: string): Role {
    const gone = new Role(scope).grants
    const kept = this.grants.filter((grant) => !gone.some((other) => covers(other, grant)))
    const wider = kept.find((grant) => gone.some((other) => covers(grant, other)))
    if (wider) throw new RangeError(`cannot take ${scope} out of ${wider}`)
    return new Role(kept.join(':'))
  }

  merge(other: Role): Role {
    return this.add(other.scope)
  }

  allows(slug: string): boolean {
    return this.grants.some((grant) => grants(grant, slug))
  }
}

function covers(wide: string, narrow: string): boolean {
  return wide === '*' || (narrow !== '*' && grants(wide, narrow.replace('*', '_')))
}

/** A signed token that carries a role. */
export function signToken(role: Role, key: Uint8Array, lifetime = '1h'): Promise<string> {
  return new SignJWT({ scope: role.scope })
    .setProtectedHeader({ alg: 'HS256' })
    .setExpirationTime(lifetime)
    .sign(key)
}

/** The role in a token. Rejects if the token is forged or has expired. */
export async function readToken(token: string, key: Uint8Array): Promise<Role> {
  const { payload } = await jwtVerify<{ scope: string }>(token, key, { algorithms: ['HS256'] })
  return new Role(payload.scope)
}
