// Matchers that speak the model's language, in both of the forms that Tapwright takes.
import { Expect, expect } from 'tapwright'
import { Forbidden, type Permissions, type Role } from './roles.mjs'
import { grants, normalise, Scope } from './scopes.mjs'
import { type Client, decodeHeader } from './tokens.mjs'

// This one declaration types them for expect, assert, t and nested values.
declare module 'tapwright' {
  interface Matchers<R> {
    toGrant(slug: string): R
    toBeSlug(slug: string): R
    toAllow(slug: string): R
    toHaveGrants(scope: string): R
    toActAs(role: Role, slug: string): R
    toBeForbidden(): R
    toAuthorise(client: Client, role: Role, slug: string): R
  }
}

// This form inverts itself, so it can word each direction.
Expect.addMatcher(function toGrant(grant: string, slug: string, negated = false) {
  return {
    pass: grants(grant, slug) !== negated,
    message: `${grant} ${negated ? 'reaches' : 'does not reach'} ${slug}`,
  }
})

// In Jest's form, `pass` is the plain answer and the library inverts it.
expect.extend({
  // The model has its own idea of equal. A failure shows the two values as they were compared.
  toBeSlug(received: string, slug: string) {
    const [actual, expected] = [normalise(received), normalise(slug)]
    return { pass: actual === expected, message: `${received} is the slug ${actual}`, actual, expected }
  },

  toAllow(scope: Scope, slug: string) {
    // A value that is no scope fails, under `.not` too.
    expect(scope).toBeInstanceOf(Scope)
    return {
      pass: scope.allows(slug),
      message: () => `the scope "${scope}" ${this.isNot ? 'allows' : 'does not allow'} ${slug}`,
    }
  },

  toHaveGrants(scope: Scope, text: string) {
    const expected = new Scope(text).grants
    // `actual` and `expected` give the failure a diff.
    return { pass: this.equals(scope.grants, expected), actual: scope.grants, expected }
  },

  // A message can say what `false` cannot: through which role in the hierarchy the user got in.
  toActAs(user: Permissions, role: Role, slug: string) {
    const held = user.heldFor(role, slug)
    const message = held ? `the user is ${held} of ${slug}` : `no role from ${role} up reaches ${slug}`
    return { pass: held !== undefined, message }
  },

  // A matcher may call a function. Any other error is thrown on, so that a bug fails under `.not` too.
  toBeForbidden(action: () => unknown) {
    try {
      action()
      return { pass: false, message: 'the action was allowed' }
    } catch (error) {
      if (!(error instanceof Forbidden)) throw error
      return { pass: true, message: error.message }
    }
  },

  async toAuthorise(header: string, client: Client, role: Role, slug: string) {
    const user = await decodeHeader(header, client).catch((error: Error) => error)
    if (user instanceof Error) return { pass: false, message: `${client.id} refuses it: ${user.message}` }
    return {
      pass: user.heldFor(role, slug) !== undefined,
      message: `the header carries ${this.utils.stringify(user.scopes)}`,
    }
  },
})
