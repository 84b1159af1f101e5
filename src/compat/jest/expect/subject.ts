// What `expect(value)` returns in Jest and Vitest.

import { host } from '../../../core/host.js'
import {
  type Checked,
  type CheckRecord,
  expectHooks,
  explainUnfinished,
  isMisuse,
  type Matcher,
  type MatcherCall,
  markHandled,
  type OpenExpect,
  runCheck,
  siteOfExpect,
} from '../../../core/matchers.js'
import type { Site } from '../../../core/run.js'
import { unsupported } from '../flavour.js'
import { failSoftly, runningTest } from '../tests/state.js'

/** What a form of `expect` adds to a check. */
export interface Manner {
  readonly message?: string | undefined
  /** Whether a failure is reported, and the test goes on. */
  soft?: boolean
  /** Turns each matcher into one that is tried again and again. */
  poll?(matcher: Matcher): Matcher
}

/** A value, the modifiers that have followed it, and the conventions of the `expect` that it came from. */
export interface JestSubject extends Checked, Manner {
  readonly conventions: MatcherCall
}

/** The matchers are methods of an object that keeps its subject here, so that any name is free for one. */
const SUBJECT = Symbol('subject')
type Holder = { [SUBJECT]: JestSubject }

/** Names that other code asks of any object. They are no misspelt matchers. */
const PROBES = /^(?:then|toJSON|asymmetricMatch|inspect|nodeType|\$\$typeof|@@.*|_.*)$/

class OpenCall implements OpenExpect {
  finished = false
  previous: OpenExpect | undefined

  constructor(
    private readonly actual: unknown,
    readonly site: Site | undefined,
  ) {}

  explain(): string {
    return explainUnfinished(this.actual)
  }
}

/** Runs a matcher on a subject, softly or repeatedly if that was asked for. */
export function check(
  subject: JestSubject,
  name: string,
  matcher: Matcher,
  args: unknown[],
  method: (...args: never[]) => unknown,
): Promise<void> | undefined {
  const state = runningTest()
  if (state) state.checks++
  const used = subject.poll?.(matcher) ?? matcher
  if (!subject.soft) return runCheck(subject, name, used, args, method, subject.conventions)
  const report = (error: unknown): undefined => {
    if (!state || isMisuse(error)) throw error
    markHandled(error)
    failSoftly(state, error)
  }
  try {
    return runCheck(subject, name, used, args, method, subject.conventions)?.catch(report)
  } catch (error) {
    return report(error)
  }
}

/**
 * Both libraries overlook arguments that a matcher has no use for, such as Jasmine's message, and take a missing
 * one for `undefined`. Jest does refuse any argument where a matcher takes none.
 */
function fitted(args: unknown[], { arity: [min, max] }: Matcher, flavour: MatcherCall['flavour']): unknown[] {
  if (expectHooks.isStrict() || (max === 0 && flavour === 'jest' && args[0] !== undefined)) return args
  if (args.length > max) return args.slice(0, max)
  return args.length < min && min === max ? Array.from({ length: min }, (_, index) => args[index]) : args
}

/** The method for a matcher. */
export function methodFor(name: string, matcher: Matcher): (...args: unknown[]) => unknown {
  return function method(this: Holder, ...args) {
    const subject = this[SUBJECT]
    return check(subject, name, matcher, fitted(args, matcher, subject.conventions.flavour), method)
  }
}

/** The end of every subject's prototype chain. A name that gets this far is one of chai's, or is missing. */
const OTHER_NAMES = new Proxy(
  {},
  {
    get(target, key, holder: Partial<Holder>) {
      if (typeof key === 'symbol' || key in target || PROBES.test(key)) return Reflect.get(target, key)
      const subject = holder[SUBJECT]
      if (!subject) return undefined
      if (/^to[A-Z]/.test(key))
        throw unsupported(`the matcher ${key}`, 'check its spelling, or add it with expect.extend')
      const { startChain }: typeof import('./chai.js') = host.load(() => require('./chai.js'))
      const methods = Object.getPrototypeOf(holder)
      return startChain(
        subject,
        (matcher, method) => check(subject, 'chai', matcher, [], method),
        (changes) => hold(methods, { ...subject, ...changes }),
      )[key]
    },
  },
)

function hold(methods: object, subject: JestSubject): Record<string, unknown> {
  return Object.create(methods, { [SUBJECT]: { value: subject } })
}

/** A prototype for subjects, with the modifiers. The caller adds the matchers. */
export function createMethods(): object {
  const modifier = (change: (subject: JestSubject) => Partial<JestSubject>): PropertyDescriptor => ({
    get(this: Holder) {
      return hold(methods, { ...this[SUBJECT], ...change(this[SUBJECT]) })
    },
  })
  const methods = Object.create(OTHER_NAMES, {
    not: modifier(({ negated }) => ({ negated: !negated })),
    resolves: modifier(() => ({ settling: 'resolves' })),
    rejects: modifier(() => ({ settling: 'rejects' })),
  })
  return methods
}

/** Starts a check for a call of `expect`, and has the runner see to it that a matcher follows. */
export function openSubject(
  methods: object,
  conventions: MatcherCall,
  expect: (...args: never[]) => unknown,
  actual: unknown,
  manner: Manner,
): object {
  const record: CheckRecord | undefined = expectHooks.record()
  const call = new OpenCall(actual, siteOfExpect(expect, record))
  record?.open(call)
  const { site } = call
  return hold(methods, {
    actual,
    site,
    record,
    call,
    conventions,
    negated: false,
    settling: undefined,
    ...manner,
  })
}
