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
  misuse,
  type OpenExpect,
  runCheck,
  siteOfExpect,
} from '../../../core/matchers.js'
import type { Site } from '../../../core/run.js'
import { isThenable } from '../../../core/values.js'
import { behaviourByFlag, behaviourIfNamed, behaviourOf } from '../differences.js'
import { type Flavour, unsupported } from '../flavour.js'
import { failSoftly, runningTest, type TestState } from '../tests/state.js'
import { ALIASES } from './matchers.js'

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
  readonly conventions: MatcherCall & { flavour: Flavour }
}

/** The matchers are methods of an object that keeps its subject here, so that any name is free for one. */
const SUBJECT = Symbol('subject')
type Holder = { [SUBJECT]: JestSubject }

/** Names that other code asks of any object. They are no misspelt matchers. */
const PROBES = /^(?:then|toJSON|asymmetricMatch|inspect|nodeType|\$\$typeof|@@.*|_.*)$/

const SNAPSHOT_MATCHERS = /^to(?:Match|ThrowErrorMatching)(?:Inline)?Snapshot$/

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

/** A stand-in for the promise of a check, which fails the test if nothing has waited for it by the end. */
function mustBeAwaited(
  promise: Promise<void>,
  name: string,
  site: Site | undefined,
  state: TestState,
): Promise<void> {
  let isAwaited = false
  const body = (): void => {
    if (!isAwaited)
      state.task.fail({ message: `this ${name} is async, and was not awaited: put await before it`, site })
  }
  state.task.teardown({ body, site, limit: 0 }, 'body')
  const then: Promise<void>['then'] = (...handlers) => {
    isAwaited = true
    return promise.then(...handlers)
  }
  // Not a real promise, because `await` does not call the `then` of a real one.
  return Object.assign(Object.create(Promise.prototype), { then })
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
  const byFlag = behaviourByFlag()
  const { actual, settling, poll, conventions } = subject
  subject.call.finished = true
  if (Object.hasOwn(ALIASES, name) && behaviourIfNamed()?.hasMatcherAliases === false)
    throw misuse(`this version of Jest has no ${name}: write ${Reflect.get(ALIASES, name)}`)
  const isSnapshot = byFlag && SNAPSHOT_MATCHERS.test(name)
  if (isSnapshot && subject.negated) throw misuse(`${name} cannot follow .not`)
  // In both tools, a function that throws at once has not rejected.
  const isCalled = byFlag && settling && !poll && typeof actual === 'function' && !isThenable(actual)
  const checked = isCalled ? { ...subject, actual: actual() } : subject
  const isSoft = subject.soft || (isSnapshot && byFlag.snapshotsAreSoft)
  const report = (error: unknown): undefined => {
    if (!state || isMisuse(error)) throw error
    markHandled(error)
    failSoftly(state, { thrown: { value: error } })
  }
  try {
    const result = runCheck(checked, name, poll?.(matcher) ?? matcher, args, method, conventions)
    const promise = isSoft ? result?.catch(report) : result
    const isWatched = byFlag?.mustAwait === 'all' || (poll && byFlag?.mustAwait === 'polls')
    return promise && state && isWatched ? mustBeAwaited(promise, name, subject.site, state) : promise
  } catch (error) {
    if (!isSoft) throw error
    return report(error)
  }
}

/**
 * Both libraries overlook arguments that a matcher has no use for, such as Jasmine's message, and take a missing
 * one for `undefined`. Jest does refuse any argument where a matcher takes none.
 */
function fitted(args: unknown[], { arity: [min, max] }: Matcher, flavour: Flavour): unknown[] {
  if (expectHooks.isStrict() || (max === 0 && behaviourOf(flavour).checksTypes && args[0] !== undefined))
    return args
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
  conventions: JestSubject['conventions'],
  expect: (...args: never[]) => unknown,
  actual: unknown,
  manner: Manner,
): object {
  const record: CheckRecord | undefined = expectHooks.record()
  const call = new OpenCall(actual, siteOfExpect(expect, record))
  record?.open(call)
  const state = runningTest()
  if (state) state.checks++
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
