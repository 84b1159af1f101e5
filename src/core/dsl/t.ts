import { applyMatcher } from '../expect/apply.js'
import { misuse } from '../expect/errors.js'
import { expectHooks } from '../expect/hooks.js'
import { checkArity, type Matcher, need, type Verdict } from '../expect/matcher.js'
import { findOperator, unknownOperator } from '../expect/operators.js'
import { printSource } from '../expect/throwing.js'
import type { Operator, OperatorArguments, OperatorResult, StrictOr } from '../expect/types.js'
import type { Task } from '../run/interface.js'
import type { Failure } from '../run/results.js'
import { siteOf, siteOfFailure } from '../sites.js'
import { isError, isThenable, sourceOf } from '../values/kinds.js'
import { print, printInName } from '../values/print.js'
import { countCheck } from './audit.js'
import { checkBody, nameOf } from './declare.js'
import { T_IS_NOT_DONE } from './done.js'

type Needed<Args> = Args extends [infer First, ...infer Rest] ? [First, ...Needed<Rest>] : []
type Arguments<Name> =
  | [...args: OperatorArguments<Name>, message?: string]
  | [...args: Needed<OperatorArguments<Name>>, message: string]

interface CheckCalls {
  <Name extends Operator>(operator: Name, value: unknown, ...rest: Arguments<Name>): OperatorResult<Name>
  /** cotest's four-argument forms, in which the reference is ignored. */
  (operator: '!' | '!!', value: unknown, reference: unknown, message: string): void
  (operator: 'throws' | '!throws', fn: unknown, expected: null, message: string): void
  /** Prints a skipped point. */
  (operator: 'skip', ...ignored: unknown[]): void
}

/** The `t` of a test. Each call is one point, and a failure does not stop the test. */
export interface Check extends StrictOr<'t', CheckCalls> {
  /** Prints the point as skipped, and does not check it. */
  skip(...args: unknown[]): void
  /** Runs `fn` when the test has ended, last added first. */
  teardown(fn: () => unknown): void
}

interface Slot {
  name: string
  failure?: Failure | undefined
  skip?: string
  pending?: boolean
}

/** Keeps points in the order of their calls, while an async matcher before them has no verdict yet. */
class Points {
  private readonly slots: Slot[] = []

  constructor(private readonly task: Task) {}

  add(slot: Slot): void {
    this.slots.push(slot)
    this.drain()
  }

  addLater(name: string, verdict: Promise<Failure | undefined>): void {
    const slot: Slot = { name, pending: true }
    const settle = (failure: Failure | undefined): void => {
      if (slot.pending) Object.assign(slot, { failure, pending: false })
      this.drain()
    }
    this.slots.push(slot)
    this.task.wait(verdict.then(settle))
    // If the test runs out of time, the points behind this one must still come out.
    const body = (): void => settle({ operator: 'timeout', message: 'the matcher never gave a verdict' })
    this.task.teardown({ body, site: undefined, limit: 0 })
  }

  private drain(): void {
    for (let slot = this.slots[0]; slot && !slot.pending; slot = this.slots[0]) {
      this.slots.shift()
      this.task.point(slot.name, slot.failure, slot.skip)
    }
  }
}

function isPlaceholder(
  operator: unknown,
  matcher: Matcher | undefined,
  [reference, message]: unknown[],
): boolean {
  if (operator === 'throws' || operator === '!throws')
    return reference === null || reference === false || reference === ''
  if (operator === '!' || operator === '!!') return reference === undefined || typeof message === 'string'
  return matcher?.arity[1] === 0 && reference === undefined
}

/** Takes the message, if there is one, from the arguments after the value. */
function splitMessage(
  operator: unknown,
  matcher: Matcher | undefined,
  rest: unknown[],
): [args: unknown[], message: unknown] {
  const [, most] = matcher?.arity ?? [1, 1]
  const last = rest.at(-1)
  // As in cotest, the message may keep its usual place behind a reference that the operator has no use for.
  if (rest.length === 2 && isPlaceholder(operator, matcher, rest)) return [[], last]
  if (rest.length === most + 1) return [rest.slice(0, -1), last]
  if (typeof last !== 'string' || rest.length <= (matcher?.messageFrom ?? most)) return [rest, undefined]
  // A matcher in Jest's form may have rest parameters, so it gets the text as well.
  return [Number.isFinite(most) ? rest.slice(0, -1) : rest, last]
}

function show(value: unknown): string {
  if (typeof value !== 'function') return printInName(value)
  return value.name !== '' && !sourceOf(value).startsWith('(') ? value.name : printSource(value)
}

/** The point as it would be written in code, such as `3 !== 4`. */
function describeCall(operator: unknown, value: unknown, args: unknown[]): string {
  if (operator === '!' || operator === '!!') return operator + show(value)
  return [show(value), nameOf(operator), args.map(show).join(', ')].join(' ').trimEnd()
}

function lateCall(what: string): string {
  return `${what} was called after the test had ended: await the work that calls it, or call done() after it`
}

function notText(operator: unknown, message: unknown): TypeError {
  return misuse(
    `a message must be text, but got ${print(message)}. ${print(operator)} does not compare with that argument: ` +
      "to compare two values, write t('===', value, reference).",
  )
}

/** Makes the `t` of a running test. `isOver` says whether its body has ended by `done`. */
export function checkFor(task: Task, limit: number, isOver: () => boolean): Check {
  const points = new Points(task)

  const isLate = (message: string, callee: (...args: never[]) => unknown): boolean => {
    if (!task.ended && !(isOver() && task.phase === 'body')) return false
    task.fail({ message, site: siteOf(callee) })
    return true
  }

  function t(operator: unknown, ...given: unknown[]): Promise<unknown> | undefined {
    const [value, ...rest] = given
    const matcher = findOperator(operator)
    const [args, message] = splitMessage(operator, matcher, rest)
    const name =
      operator === 'skip'
        ? skippedName(given)
        : message === undefined
          ? describeCall(operator, value, args)
          : nameOf(message)
    // `done` is called with nothing, with an error, or with a null and a result.
    const isDone = operator === undefined || operator === null || isError(operator)
    if (isLate(isDone ? T_IS_NOT_DONE : lateCall(`t(...) for "${name}"`), t)) return undefined
    if (operator === 'skip') return void points.add({ name, skip: '' })
    let failure: Failure | undefined
    try {
      if (isDone) throw misuse(T_IS_NOT_DONE)
      if (!matcher) throw unknownOperator(operator)
      need(given.length > 0, `t(${print(operator)}, value)`, 'a value to check', undefined)
      checkArity(String(operator), matcher, args)
      if (message !== undefined && typeof message !== 'string' && expectHooks.isStrict())
        throw notText(operator, message)
      countCheck()
      const verdict = applyMatcher(
        matcher,
        value,
        args,
        false,
        matcher.wantsSite ? { site: siteOf(t) } : undefined,
      )
      if (isThenable(verdict)) {
        const site = siteOf(t)
        const later = (verdict as Promise<Verdict>).then(
          (mismatch) => mismatch && { ...mismatch, site },
          (thrown) => ({ thrown: { value: thrown }, site }),
        )
        points.addLater(name, later)
        return later.then(() => undefined)
      }
      failure = verdict
    } catch (thrown) {
      failure = { thrown: { value: thrown } }
    }
    points.add({ name, failure: failure && { ...failure, site: siteOfFailure(t) } })
    return undefined
  }

  t.skip = (...given: unknown[]): void => {
    if (!isLate(lateCall('t.skip(...)'), t.skip)) points.add({ name: skippedName(given), skip: '' })
  }
  t.teardown = (fn: () => unknown): void => {
    checkBody(fn, 't.teardown')
    if (!task.ended || !isLate(lateCall('t.teardown(...)'), t.teardown))
      task.teardown({ body: () => fn(), site: siteOf(t.teardown), limit })
  }
  return t as Check
}

function skippedName([operator, value, ...rest]: unknown[]): string {
  const matcher = findOperator(operator)
  if (!matcher) return typeof operator === 'string' ? operator : 'skipped'
  const [args, message] = splitMessage(operator, matcher, rest)
  return message === undefined ? describeCall(operator, value, args) : nameOf(message)
}
