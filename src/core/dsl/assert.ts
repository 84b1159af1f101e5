import { applyMatcher } from '../expect/apply.js'
import { misuse } from '../expect/errors.js'
import { markHandled } from '../expect/hooks.js'
import {
  checkArity,
  equality,
  type Matcher,
  type MatcherCall,
  type Outcome,
  type Verdict,
} from '../expect/matcher.js'
import { findOperator, unknownOperator } from '../expect/operators.js'
import { offerMatchers } from '../expect/registry.js'
import { outcomeOf, printSource, throwing } from '../expect/throwing.js'
import type { Completing, Matchers, Operator, OperatorArguments, StrictOr, Thrown } from '../expect/types.js'
import { host } from '../host.js'
import { promised } from '../run/clock.js'
import { activeTask, theRun } from '../run/current.js'
import type { Item, QueuedDeclaration } from '../run/group.js'
import type { Marks, Task } from '../run/interface.js'
import { type Site, siteOf, siteOfBody, siteOfDeclaration } from '../sites.js'
import { isThenable } from '../values/kinds.js'
import { DEFAULT } from '../values/modes.js'
import { print } from '../values/print.js'
import { currentLimit, nameOf, setValue } from './declare.js'
import { refuseDone } from './done.js'

/** The checks that can follow `assert(name, fn)`. Each resolves when it has run, and never rejects. */
export interface Checks<T> extends Matchers<Promise<T>, T> {
  /** The operation gives a value equal to `expected`, at every depth. */
  equals(expected: Completing<T>): Promise<T>
  /** The operation neither throws nor rejects. */
  succeeds(): Promise<T>
  /** The operation throws or rejects. Resolves with what it threw. */
  fails(expected?: Thrown): Promise<unknown>
  /** The operation's value passes an operator, as in `.is('<', 10)`. */
  is<Name extends Operator>(operator: Name, ...args: OperatorArguments<Name>): Promise<T>
}

/** The checks, and the words that may come before one. */
interface Chain<T> extends Checks<T> {
  /** Expects the opposite. */
  not: Chain<T>
  /** Calls the operation again until the check passes, or the time limit ends. */
  eventually: Chain<T>
}

/** Declares an assertion about what `fn` returns or throws. One check must follow. */
interface Declare {
  <T>(name: string, fn: () => T): StrictOr<'assert', Chain<Awaited<T>>, Awaited<T>>
  <T>(fn: () => T): StrictOr<'assert', Chain<Awaited<T>>, Awaited<T>>
}

const NO_ARGUMENTS: unknown[] = []
const EQUALS = equality(DEFAULT)
const SUCCEEDS: Matcher = {
  arity: [0, 0],
  run: (value, _, negated) =>
    negated ? throwing.judgeOutcome?.({ threw: false, value }, NO_ARGUMENTS, false) : undefined,
}
// `.fails()` is about the operation itself, also when that returns a function.
const FAILS: Matcher = {
  ...throwing,
  run: (value, args, negated) => throwing.judgeOutcome?.({ threw: false, value }, args, negated),
}

/** An assertion on the queue. It is one object with no closures, since a large suite has very many. */
class Assertion implements QueuedDeclaration {
  readonly kind = 'test'
  next: Item | undefined
  finish: QueuedDeclaration['finish']
  checkName = ''
  matcher: Matcher | undefined
  args = NO_ARGUMENTS
  negated = false
  declare onCheck?: () => void
  declare call?: MatcherCall
  /** Set by `.eventually`. */
  declare repeats?: boolean

  constructor(
    readonly name: string,
    private readonly operation: unknown,
    private readonly declaredAt: Site | undefined,
    readonly limit: number,
    readonly skip: string | undefined,
    public only: boolean | undefined,
  ) {}

  get site(): Site {
    return this.declaredAt ?? siteOfBody(this.operation)
  }

  body(task: Task): void {
    const { operation, matcher } = this
    if (typeof operation !== 'function') throw notAFunction(operation)
    if (this.checkName === '') {
      this.awaitCheck(task)
      return
    }
    if (!matcher) throw unknownOperator(this.args[0])
    checkArity(this.checkName, matcher, this.args)
    refuseDone(operation as () => unknown, 'assert(name, fn)')
    const verdict = this.repeats ? this.repeat(task, matcher) : this.attempt(task, matcher)
    if (isThenable(verdict)) task.wait(verdict, (mismatch) => mismatch && task.fail(mismatch))
    else if (verdict) task.fail(verdict)
  }

  /** The check may still come, as it does in `.equals(await value)`. */
  private awaitCheck(task: Task): void {
    task.explainWait(
      'this assertion has no check: add .equals(value), .succeeds(), .fails() or a matcher',
      true,
    )
    const chosen = promised((resolve) => {
      this.onCheck = () => resolve(undefined)
    })
    task.wait(chosen, () => {
      task.explainWait(undefined)
      if (!task.ended) this.body(task)
    })
  }

  private repeat(task: Task, matcher: Matcher): undefined {
    const { retry }: typeof import('./eventually.js') = host.load(() => require('./eventually.js'))
    retry(task, this.limit, async () => this.attempt(task, matcher))
  }

  /** Calls the operation once, and judges how that ends. */
  private attempt(task: Task, matcher: Matcher): Verdict | Promise<Verdict> {
    const operation = this.operation as () => unknown
    const outcome = outcomeOf(operation, matcher.judgeOutcome !== undefined)
    if (outcome.threw || !isThenable(outcome.value)) return this.judge(task, matcher, outcome)
    return this.judgeLater(task, matcher, outcome.value)
  }

  private async judgeLater(task: Task, matcher: Matcher, promise: PromiseLike<unknown>): Promise<Verdict> {
    let outcome: Outcome
    try {
      outcome = { threw: false, value: await promise }
    } catch (value) {
      outcome = { threw: true, value }
    }
    // After a time-out the point is red already.
    return task.ended ? undefined : this.judge(task, matcher, outcome)
  }

  private judge(task: Task, matcher: Matcher, outcome: Outcome): Verdict | Promise<Verdict> {
    const { args, negated, call } = this
    const { threw, value } = outcome
    const wantsThrow = matcher.judgeOutcome !== undefined || (matcher === SUCCEEDS && negated)
    if (threw && !wantsThrow) throw value
    setValue(task, value)
    if (matcher.judgeOutcome && (threw || typeof value !== 'function'))
      return matcher.judgeOutcome(outcome, args, negated, call)
    return threw ? void markHandled(value) : applyMatcher(matcher, value, args, negated, call)
  }
}

const CHECK = Symbol('check')

/** What `assert` returns: the place where the one check is chosen. */
class Chooser {
  readonly #assertion: Assertion
  readonly #finished: Promise<unknown>

  constructor(assertion: Assertion) {
    this.#assertion = assertion
    this.#finished = theRun().declare(assertion)
  }

  get not(): this {
    this.#assertion.negated = !this.#assertion.negated
    return this
  }

  get eventually(): this {
    this.#assertion.repeats = true
    return this
  }

  equals(...args: unknown[]): Promise<unknown> {
    return this[CHECK]('equals', EQUALS, args)
  }

  succeeds(...args: unknown[]): Promise<unknown> {
    return this[CHECK]('succeeds', SUCCEEDS, args)
  }

  fails(...args: unknown[]): Promise<unknown> {
    return this[CHECK]('fails', FAILS, args)
  }

  is(operator: unknown, ...args: unknown[]): Promise<unknown> {
    const matcher = findOperator(operator)
    return matcher ? this[CHECK](String(operator), matcher, args) : this[CHECK]('is', undefined, [operator])
  }

  [CHECK](name: string, matcher: Matcher | undefined, args: unknown[]): Promise<unknown> {
    const assertion = this.#assertion
    if (assertion.checkName !== '') {
      throw misuse(
        `"${assertion.name}" already has the check ${assertion.checkName}: write one assert for each check`,
      )
    }
    assertion.checkName = name
    assertion.matcher = matcher
    assertion.args = args
    // The first frame is that of the check's own method, which is left out when the site is read.
    if (matcher?.wantsSite) assertion.call = { site: siteOf(this[CHECK], 2) }
    assertion.onCheck?.()
    return this.#finished
  }
}

offerMatchers(
  Chooser.prototype,
  (name, matcher) =>
    function (this: Chooser, ...args: unknown[]) {
      return this[CHECK](name, matcher, args)
    },
)

function notAFunction(value: unknown): TypeError {
  return misuse(
    `assert(name, fn) needs a function, but got ${print(value)}. To check a value, write assert.ok(value, 'why') ` +
      "or expect(value).toBeTruthy(). To declare an assertion, write assert('name', () => value).equals(expected).",
  )
}

function declaring({ skip, only }: Marks): Declare {
  return function declare(name: unknown, fn?: unknown) {
    const unnamed = typeof name === 'function' && fn === undefined
    const running = unnamed || typeof fn === 'function' ? undefined : activeTask()
    if (running && skip === undefined) {
      // It was meant as `node:assert`, so it is the running test that has not checked anything.
      const error = notAFunction(fn)
      running.fail({ thrown: { value: error } })
      throw error
    }
    const title = unnamed ? printSource(name) : nameOf(name)
    return new Chooser(
      new Assertion(
        title,
        unnamed ? name : fn,
        siteOfDeclaration(declare, unnamed ? name : fn),
        currentLimit(),
        skip,
        only,
      ),
    )
  } as unknown as Declare
}

/**
 * Declares an assertion about what `fn` returns or throws. One check must follow, and makes one point.
 *
 * @example
 * assert('adds', () => 1 + 1).equals(2)
 * assert('refuses bad JSON', () => JSON.parse('{')).fails(SyntaxError)
 */
export const assert: Declare & {
  /** Prints the assertion as skipped, and does not run it. */
  skip: Declare
  /** Runs just the marked tests and assertions of this file. */
  only: Declare
} = Object.assign(declaring({}), { skip: declaring({ skip: '' }), only: declaring({ only: true }) })
