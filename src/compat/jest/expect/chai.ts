// Chai's chains, such as `expect(x).to.have.length(2)`. Each assertion in a chain runs as a matcher, so it is
// counted, and works behind `.resolves`, `expect.soft` and `expect.poll`.

import { host } from '../../../core/host.js'
import { type Checked, type Matcher, misuse } from '../../../core/matchers.js'
import { countCheck } from '../../../core/run.js'
import { isError } from '../../../core/values.js'
import { loadPeer } from '../../../support/peer.js'

// biome-ignore lint/suspicious/noExplicitAny: chai is an optional peer, and plugins add to it
type Untyped = any

/** A property of a chain that has been read, and the arguments if it was then called. */
type Link = [key: string, args?: unknown[]]

/** The properties of a chain that assert nothing. */
const WORDS =
  /^(?:to|be|been|is|and|has|have|with|that|which|at|of|same|but|does|still|also|not|deep|nested|own|ordered|any|all|itself)$/

let loaded: Untyped

/** The user's chai. `feature` is what to name if it is not installed. */
export function loadChai(feature: string): Untyped {
  loaded ??= host.load(() => loadPeer('chai', feature))
  return loaded
}

/** Calls one of chai's `assert` functions, as a check of the running test. */
export function callAssert(name: string | undefined, args: unknown[]): unknown {
  const { assert } = loadChai("Vitest's assert")
  if (name !== undefined && typeof assert[name] !== 'function') throw misuse(`chai has no assert.${name}`)
  countCheck()
  return name === undefined ? assert(...args) : assert[name](...args)
}

function mismatchFrom(error: unknown): ReturnType<Matcher['run']> {
  if (!isError(error) || error.name !== 'AssertionError') throw error
  const { message, showDiff, actual, expected } = error as Untyped
  return { operator: 'chai', message, ownWords: true, compared: showDiff ? { actual, expected } : undefined }
}

/** The chain for a subject. `check` runs a matcher on it, and `rejoin` gives the subject's own methods, for a Jest matcher that follows chai's words. */
export function startChain(
  subject: Checked,
  check: (matcher: Matcher, method: () => unknown) => unknown,
  rejoin: (changes: { negated: boolean }) => Record<string, unknown>,
): Record<string, unknown> {
  const assertWith = (earlier: Untyped, links: Link[], method: () => unknown): unknown => {
    let assertion = earlier
    const run: Matcher['run'] = (actual, _, negated, call) => {
      const rethrow = (): never => {
        throw actual
      }
      const isAboutThrow = call?.settling === 'rejects' && links.some(([key]) => /^throws?$/i.test(key))
      const first = earlier ?? loaded.expect(isAboutThrow ? rethrow : actual)
      try {
        const all: Link[] = negated && !earlier ? [['not'], ...links] : links
        assertion = all.reduce((last, [key, args]) => (args ? last[key](...args) : last[key]), first)
        return undefined
      } catch (error) {
        return mismatchFrom(error)
      }
    }
    return check({ arity: [0, 0], run }, method) ?? chain(assertion, [])
  }

  /** `links` wait to be applied to `earlier`, which is chai's object after the last assertion, if there was one. */
  const chain = (earlier: Untyped, links: Link[]): Untyped => {
    function call(...args: unknown[]): unknown {
      const [key] = links.at(-1) ?? []
      if (key === undefined) throw misuse('this assertion of chai is a property: leave out the () after it')
      return assertWith(earlier, [...links.slice(0, -1), [key, args]], call)
    }
    function get(_: unknown, key: string | symbol): unknown {
      if (typeof key === 'symbol' || key === 'then') return undefined
      if (/^to[A-Z]|^re(?:solves|jects)$/.test(key)) {
        const own = rejoin({ negated: subject.negated || links.some(([word]) => word === 'not') })
        return typeof own[key] === 'function' ? own[key].bind(own) : own[key]
      }
      const { prototype } = loadChai(`expect(...).${key}, which is no matcher, but may be chai's,`).Assertion
      const property = Object.getOwnPropertyDescriptor(prototype, key)
      if (!property) throw misuse(`${key} is neither a matcher nor a word of chai: check its spelling`)
      const isMethod = typeof property.value === 'function' || prototype.__methods?.[key]
      const longer: Link[] = [...links, [key]]
      return isMethod || WORDS.test(key) ? chain(earlier, longer) : assertWith(earlier, longer, get as never)
    }
    // Without a `get` of its own, a function would answer for `length` and `name`.
    return new Proxy(call.bind(undefined), { get })
  }
  return chain(undefined, [])
}
