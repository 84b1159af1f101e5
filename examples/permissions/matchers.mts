// Matchers that speak the model's language, in both of the forms that Tapwright takes.
import {
  Expect,
  expect,
  type MatcherDefinitions,
  type MatchersOf,
  type SelfInvertingMatchersOf,
} from 'tapwright'
import { Forbidden, type Permissions, type Role } from './roles.mjs'
import { grants, Scope, Slug } from './scopes.mjs'
import { type Client, decodeHeader } from './tokens.mjs'

// The types of all four styles follow from the implementations below.
declare module 'tapwright' {
  interface Matchers<R>
    extends MatchersOf<typeof matchers, R>,
      SelfInvertingMatchersOf<{ toGrant: typeof toGrant }, R> {}
}

// This form inverts itself, so it can word each direction.
function toGrant(grant: string, slug: string, negated = false) {
  return {
    pass: grants(grant, slug) !== negated,
    message: `${grant} ${negated ? 'reaches' : 'does not reach'} ${slug}`,
  }
}
Expect.addMatcher(toGrant)

// In Jest's form, `pass` is the plain answer and the library inverts it.
const matchers = {
  // The model has its own idea of equal. A failure shows the two values as they were compared.
  toBeSlug(received: string, slug: string) {
    const [actual, expected] = [received, slug].map((text) => `${Slug.parse(text).normalised()}`)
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
    const [actual, expected] = [scope, new Scope(text)].map((each) => [...each.grants].sort())
    // `actual` and `expected` give the failure a diff.
    return { pass: this.equals(actual, expected), actual, expected }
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
    const token = await decodeHeader(header, client).catch((error: Error) => error)
    if (token instanceof Error) return { pass: false, message: `${client.id} refuses it: ${token.message}` }
    return {
      pass: token.permissions.heldFor(role, slug) !== undefined,
      message: `the header carries ${this.utils.stringify(token.permissions.scopes)}`,
    }
  },
} satisfies MatcherDefinitions
expect.extend(matchers)
