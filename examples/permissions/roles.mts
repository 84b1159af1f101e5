// Roles, and the permissions of a user: a scope for each role that they hold.
import { Scope } from './scopes.mjs'

/** Each role, with the role above it. A role can do all that those below it can. */
const ABOVE = {
  ex_student: 'student',
  student: 'teacher',
  teacher: 'headmaster',
  headmaster: 'janitor',
  janitor: 'manager',
  writer: 'editor',
  editor: 'manager',
  manager: 'supervisor',
  moderator: 'supervisor',
  supervisor: 'admin',
  admin: 'owner',
  owner: undefined,
} as const

export type Role = keyof typeof ABOVE

function checkRole(role: string): void {
  if (!Object.hasOwn(ABOVE, role)) throw new RangeError(`there is no role "${role}"`)
}

/** A scope for each role, as in `{ writer: 'foo/*:bar/baz' }`. */
export type Scopes = Partial<Record<Role, string>>

/** What `protect` throws. */
export class Forbidden extends Error {
  readonly role: Role
  readonly slug: string

  constructor(role: Role, slug: string) {
    super(`${slug} needs the role ${role}`)
    this.role = role
    this.slug = slug
  }
}

/** Each change makes new permissions. */
export class Permissions {
  readonly scopes: Scopes

  constructor(scopes: Scopes) {
    this.scopes = scopes
  }

  /** Reads what `JSON.stringify` makes of permissions, and checks each role and scope. */
  static load(json: string): Permissions {
    const data: unknown = JSON.parse(json)
    if (typeof data !== 'object' || data === null || Array.isArray(data))
      throw new TypeError('permissions must be an object with a scope for each role')
    const entries = Object.entries(data).map(([role, scope]) => {
      checkRole(role)
      if (typeof scope !== 'string') throw new TypeError(`the scope of ${role} must be a string`)
      return [role, new Scope(scope).toString()]
    })
    return new Permissions(Object.fromEntries(entries))
  }

  toJSON(): Scopes {
    return this.scopes
  }

  /** Gives the role for these grants too. */
  add(role: Role, ...grants: string[]): Permissions {
    return this.with(role, this.scopeOf(role).add(grants.join(':')))
  }

  /** Takes a grant away from the role. */
  remove(role: Role, grant: string): Permissions {
    return this.with(role, this.scopeOf(role).remove(grant))
  }

  /** Puts one grant of the role in the place of another. */
  update(role: Role, oldGrant: string, newGrant: string): Permissions {
    return this.remove(role, oldGrant).add(role, newGrant)
  }

  /** All that either of the two allows. */
  merge(other: Permissions): Permissions {
    let merged: Permissions = this
    for (const [role, scope] of Object.entries(other.scopes)) merged = merged.add(role as Role, scope)
    return merged
  }

  /** The lowest role, from `role` upwards, that is held for the slug. */
  heldFor(role: Role, slug: string): Role | undefined {
    if (this.scopeOf(role).allows(slug)) return role
    const above = ABOVE[role]
    return above && this.heldFor(above, slug)
  }

  /** Throws unless the role, or one above it, is held for the slug. */
  protect(role: Role, slug: string): void {
    if (!this.heldFor(role, slug)) throw new Forbidden(role, slug)
  }

  private scopeOf(role: Role): Scope {
    checkRole(role)
    return new Scope(this.scopes[role])
  }

  private with(role: Role, scope: Scope): Permissions {
    const scopes: Scopes = { ...this.scopes, [role]: `${scope}` }
    // A role without a grant is not held.
    if (scope.grants.length === 0) delete scopes[role]
    return new Permissions(scopes)
  }
}
