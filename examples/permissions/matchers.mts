// Matchers that speak the model's language, in both of the forms that Tapwright takes.
import { Expect, expect } from 'tapwright'
import { grants, Role, readToken } from './model.mjs'

// This one declaration types them for expect, assert, t and nested values.
declare module 'tapwright' {
  interface Matchers<R> {
    toGrant(slug: string): R
    toAllow(slug: string): R
    toHaveScope(scope: string): R
    toBeTokenFor(slug: string, key: Uint8Array): R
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
  toAllow(role: Role, slug: string) {
    // A value that is no role fails, under `.not` too.
    expect(role).toBeInstanceOf(Role)
    return {
      pass: role.allows(slug),
      message: () => `the scope "${role.scope}" ${this.isNot ? 'allows' : 'does not allow'} ${slug}`,
    }
  },

  toHaveScope(role: Role, scope: string) {
    const expected = new Role(scope).grants
    // `actual` and `expected` give the failure a diff.
    return { pass: this.equals(role.grants, expected), actual: role.grants, expected }
  },

  async toBeTokenFor(token: string, slug: string, key: Uint8Array) {
    try {
      const role = await readToken(token, key)
      return { pass: role.allows(slug), message: `the token has the scope "${role.scope}"` }
    } catch (error) {
      return { pass: false, message: `the token is not valid: ${(error as Error).message}` }
    }
  },
})
