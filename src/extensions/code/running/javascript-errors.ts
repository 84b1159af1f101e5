// Tells an error with which a solution refuses its input from one that only shows a mistake or a limit.
import { OUT_OF_MEMORY, OUT_OF_STACK } from './protocol.js'

/** What JavaScript says of a name that is not defined, and of the `undefined` that a misspelt property gives. */
const MISUSE =
  /is not (?:a function|a constructor|(?:async )?iterable)|^Cannot (?:read|set|destructure) .*\bundefined\b/
/** What it says of code that is wrong for any input. */
const WRONG_CODE = /^Assignment to constant|cannot be invoked without 'new'|requires 'new'/
const TOO_LARGE = /allocation failed|not allocate memory|^Invalid string length|^Maximum BigInt|maximum size/
/** Node's codes for what a solution may not do or load. */
const REFUSED = /^ERR_(?:ACCESS_DENIED|MODULE_NOT_FOUND|UNKNOWN_BUILTIN_MODULE|UNSUPPORTED_RESOLVE_REQUEST)$/

/** The errors that code has made with `new`. JavaScript's own are made without calling the global classes. */
const deliberate = new WeakSet<object>()

/** Notes the errors that the solution makes, so that `throw new TypeError('f is not a function')` counts as its own. */
export function watchErrorClasses(): void {
  for (const original of [TypeError, RangeError, ReferenceError]) {
    const make = (args: unknown[], subclass: CallableFunction = original): object => {
      const error: object = Reflect.construct(original, args, subclass)
      deliberate.add(error)
      return error
    }
    const watched = new Proxy(original, {
      construct: (_, args, subclass) => make(args, subclass),
      apply: (_, __, args) => make(args),
    })
    original.prototype.constructor = watched
    Reflect.set(globalThis, original.name, watched)
  }
}

/** The words for the limit that an error shows, if it shows one. */
export function limitBehind(thrown: unknown): string | undefined {
  if (!(thrown instanceof Error) || deliberate.has(thrown)) return undefined
  const { code, message } = thrown as NodeJS.ErrnoException
  if (code === 'ERR_MEMORY_ALLOCATION_FAILED' || code === 'ERR_STRING_TOO_LONG') return OUT_OF_MEMORY
  if (!(thrown instanceof RangeError)) return undefined
  if (message.startsWith('Maximum call stack')) return OUT_OF_STACK
  return TOO_LARGE.test(message) ? OUT_OF_MEMORY : undefined
}

/** Whether an error shows a mistake in the solution or in the case. */
export function isMistake(thrown: unknown): boolean {
  if (REFUSED.test(Object(thrown).code)) return true
  if (deliberate.has(Object(thrown))) return false
  if (thrown instanceof TypeError) return MISUSE.test(thrown.message) || WRONG_CODE.test(thrown.message)
  return thrown instanceof ReferenceError
}
