import {
  expectHooks,
  isPromise,
  markHandled,
  misuse,
  outcomeOf,
  printSource,
  strictChecks,
} from '../../core/matchers.js'
import { countCheck, currentFile, currentRun, DEFAULT_LIMIT, type Site, theRun } from '../../core/run.js'
import { isError, print, printInName } from '../../core/values.js'
import { assertMethods } from './methods.js'

/** How many values come before the message, where that is not two. */
const VALUES: Record<string, number> = { fail: 0, ok: 1, ifError: 1 }
const ABOUT_THROWING = /^(?:throws|doesNotThrow|rejects|doesNotReject)$/

/** Calls a method of `node:assert`: at once inside a test or a hook, and as a point of its own outside one. */
export function callMethod(name: string, isStrict: boolean, args: unknown[], site: () => Site): unknown {
  const check = (): unknown => runMethod(name, isStrict, args)
  if (currentRun()?.origin) {
    countCheck()
    const result = expectHooks.isStrict() ? recorded(check, site()) : check()
    if (!isPromise(result)) return result
    expectHooks.onAsyncCheck(result as Promise<void>)
    // The caller gets a promise of its own, which stays unhandled unless the caller handles it.
    return (result as Promise<void>).then()
  }
  const run = theRun()
  // The values are checked now, because the code that follows may change them before the point's turn comes.
  const { threw, value } = outcomeOf(check)
  const verdict = threw ? Promise.reject(value) : Promise.resolve(value)
  verdict.catch(() => {})
  const limit = currentFile().timeout ?? DEFAULT_LIMIT
  return run.declare({
    kind: 'test',
    name: pointName(name, args),
    site: site(),
    limit,
    isMade: true,
    body: () => verdict,
  })
}

/** Tells `--strict-checks` how a check ended, so that it finds a failure that a `catch` swallows. */
function recorded(check: () => unknown, site: Site): unknown {
  const record = expectHooks.record()
  const passed = (): void => record?.notePass(site)
  const failed = (error: unknown): never => {
    if (isError(error)) record?.noteFailure(error, site)
    throw error
  }
  try {
    const result = check()
    return isPromise(result) ? (result as Promise<void>).then(passed, failed) : passed()
  } catch (error) {
    return failed(error)
  }
}

function runMethod(name: string, isStrict: boolean, args: unknown[]): unknown {
  const method = Reflect.get(assertMethods(isStrict), name)
  if (typeof method !== 'function')
    throw misuse(`assert.${name} needs a newer version of Node: use expect(...) here`)
  const [first, second] = args
  if (expectHooks.isStrict() && /^(?:ok$|not)/.test(name))
    strictChecks().refuseUnawaited(first, name === 'ok' ? [] : [second])
  // Without a message, `ok` would quote the source line of its caller, which is this one.
  if (name === 'ok' && !first) return method(first, second ?? `expected ${print(first)} to be truthy`)
  if (!ABOUT_THROWING.test(name)) return method(...args)
  return method(markingRejections(first), ...args.slice(1))
}

/** The same function or promise, whose throw `--strict-checks` will not call a swallowed check. */
function markingRejections(subject: unknown): unknown {
  const watch = (value: unknown): unknown => {
    if (isPromise(value)) (value as Promise<unknown>).catch(markHandled)
    return value
  }
  if (typeof subject !== 'function') return watch(subject)
  return () => {
    const { threw, value } = outcomeOf(subject as () => unknown)
    if (threw) throw value
    return watch(value)
  }
}

function pointName(name: string, args: unknown[]): string {
  const count = ABOUT_THROWING.test(name) && typeof args[1] === 'string' ? 1 : (VALUES[name] ?? 2)
  const message = args[count]
  if (message !== undefined) return isError(message) ? message.message : String(message)
  const show = (value: unknown): string =>
    typeof value === 'function' ? value.name || printSource(value) : printInName(value)
  return `${name}(${args.slice(0, count).map(show).join(', ')})`
}
