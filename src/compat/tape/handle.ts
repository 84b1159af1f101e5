import { misuse, need } from '../../core/matchers.js'
import { type Callable, currentRun, nameOf, type Site, siteOf, siteOfFailure } from '../../core/run.js'
import { isObject } from '../../core/values.js'
import { TapeCase } from './case.js'
import { CHECKS, type TapeCheck } from './checks.js'
import { capture, captureFn, intercept } from './spies.js'
import type { AssertOptions, Results, Test, TestOptions } from './types.js'

const ALIASES = CHECKS.map((check) => ({ check, names: check.names.split(' ') }))

/** Declares a test from tape's arguments: a name, options and a body, each optional, in any order. */
export function declareTest(
  args: unknown[],
  site: Site,
  marks: { only?: boolean; skip?: boolean },
  parent?: TapeCase,
): Test {
  const name = args.find((arg) => typeof arg === 'string') ?? '(anonymous)'
  const options: TestOptions = { ...args.find(isObject), ...(marks.skip && { skip: true }) }
  const body = args.find((arg) => typeof arg === 'function') as Callable | undefined
  const testCase = new TapeCase(name, options, site)
  const t = handleFor(testCase)
  testCase.declare(body && (() => body.call(t, t)), marks.only === true, parent)
  return t
}

function assertion(testCase: TapeCase, check: TapeCheck): Callable {
  return function assert(...args) {
    if (check.needsBoth && args.length < 2) throw misuse('two arguments must be provided to compare')
    if (check.optionalSecond && typeof args[1] === 'string') args.splice(1, 2, undefined, args[1])
    const [first, second] = args
    const [message, given] = args.slice(check.arity)
    const options: AssertOptions = isObject(given) ? given : {}
    const title = message ?? options.message
    const name = title === undefined || title === '' ? check.title(first, second) : nameOf(title)
    testCase.assert(name, check.judge(first, second), options, () => siteOfFailure(assert))
  }
}

/** The `t` of a test. Its methods need no `this`, since suites pass them around as callbacks. */
function handleFor(testCase: TapeCase): Test {
  const restoring = <Entry>(results: Results<Entry>): Results<Entry> => {
    testCase.teardowns.push(results.restore)
    return results
  }
  const t = {
    name: testCase.name,
    get assertCount() {
      return testCase.count
    },
    test(...args) {
      declareTest(args, siteOf(t.test), {}, testCase)
    },
    plan: (count) => testCase.plan(count),
    end(error) {
      if (error) t.error(error)
      testCase.end(() => siteOf(t.end))
    },
    skip: (message, options) => t.pass(message, { ...options, skip: options?.skip || true }),
    teardown(fn) {
      if (typeof fn === 'function') testCase.teardowns.push(fn)
      else t.fail(`teardown: ${nameOf(fn)} is not a function`)
    },
    timeoutAfter(ms) {
      need(Boolean(ms), 'timeoutAfter', 'a number of milliseconds', ms)
      testCase.timeoutAfter(ms, siteOf(t.timeoutAfter))
    },
    // As a log line, because reporters take a TAP comment for a heading.
    comment: (message) => currentRun()?.note(String(message).trim()),
    capture: (...args) => restoring(capture(...args)),
    captureFn,
    intercept: (...args) => restoring(intercept(...args)),
    assertion: (fn, ...args) => fn.apply(t, args),
  } as Test
  for (const { check, names } of ALIASES) {
    const method = assertion(testCase, check)
    for (const name of names) Reflect.set(t, name, method)
  }
  return t
}
