// Makes spies with @vitest/spy. Nothing here is restored by itself: scoped.ts adds that.
import { createMockInstance, fn as librarySpy } from '@vitest/spy'
import { type MatcherCall, need } from '../../core/matchers.js'
import { givenName, isSpy } from './calls.js'
import type { SpyTarget } from './replace.js'
import type { AnyFunction, Spy } from './types.js'

export { clearAllMocks as clearAllSpies, resetAllMocks as resetAllSpies } from '@vitest/spy'

type Flavour = MatcherCall['flavour']

// These are taken now, because a test may spy on them too.
const { apply, construct, defineProperty, deleteProperty } = Reflect

const LIBRARY_NAME = 'vi.fn()'
const DEFAULT_NAMES = { jest: 'jest.fn()', vitest: LIBRARY_NAME, own: 'spy()' }

/** An implementation as the library gets it. It calls `source`, and does nothing once that is gone. */
type Adapted = AnyFunction & { [SOURCE]?: AnyFunction | undefined }
const SOURCE = Symbol('source')

function isConstructor(fn: AnyFunction): boolean {
  try {
    return Boolean(construct(Object, [], fn))
  } catch {
    return false
  }
}

/**
 * The library calls `then` on each promise that a spy returns, which would hide a rejection that the tested code
 * leaves unhandled. This makes that one call do nothing.
 */
function keepUnhandled(promise: Promise<unknown>): void {
  defineProperty(promise, 'then', { configurable: true, value: () => deleteProperty(promise, 'then') })
}

/** Wraps an implementation so that, as in Jest, an arrow function can answer a call with `new`. */
function adapt(source: AnyFunction, flavour: Flavour): Adapted {
  const adapted: Adapted = function (this: unknown, ...args: unknown[]): unknown {
    const fn = adapted[SOURCE]
    if (!fn) return undefined
    const value = new.target && isConstructor(fn) ? construct(fn, args, new.target) : apply(fn, this, args)
    if (flavour !== 'vitest' && value instanceof Promise && !Object.hasOwn(value, 'then'))
      keepUnhandled(value)
    return value
  }
  adapted.prototype = source.prototype ?? adapted.prototype
  defineProperty(adapted, 'length', { value: source.length })
  defineProperty(adapted, SOURCE, { value: source, writable: true, configurable: true })
  // The library copies static members to the spy. Those of another spy would take the place of its own.
  return isSpy(source) ? adapted : Object.setPrototypeOf(adapted, source)
}

/** Has the methods that take an implementation adapt it. The library's other methods go through these. */
function adaptImplementations(spy: Spy, flavour: Flavour): void {
  for (const method of ['mockImplementation', 'mockImplementationOnce', 'withImplementation'] as const) {
    const set: AnyFunction = spy[method]
    spy[method] = (fn: unknown = () => {}, during?: unknown) => {
      need(typeof fn === 'function', method, 'a function', fn)
      return set(adapt(fn as AnyFunction, flavour), during)
    }
  }
  const { getMockImplementation } = spy
  spy.getMockImplementation = () => (getMockImplementation() as Adapted | undefined)?.[SOURCE]
  // The library's own forms of these two refuse a call with `new`.
  spy.mockReturnValue = (value) => spy.mockImplementation(() => value)
  spy.mockReturnValueOnce = (value) => spy.mockImplementationOnce(() => value)
}

/** Gives a spy of the library's our ways, and this name until it gets another. */
function adaptSpy(spy: Spy, flavour: Flavour, name: string): Spy {
  const { getMockName } = spy
  adaptImplementations(spy, flavour)
  spy.getMockName = () => (getMockName() === LIBRARY_NAME ? name : getMockName())
  // A failure would otherwise print all of the spy's methods.
  const label = (): string => `[Spy: ${givenName(spy) ?? 'unnamed'}]`
  defineProperty(spy, Symbol.for('nodejs.util.inspect.custom'), { value: label, configurable: true })
  return spy
}

/** Makes the spy for a function or a class in an automatic mock. */
export function createAutomaticSpy(
  options: Parameters<typeof createMockInstance>[0],
  flavour: NonNullable<Flavour>,
): Spy {
  return adaptSpy(createMockInstance(options) as unknown as Spy, flavour, DEFAULT_NAMES[flavour])
}

/** Makes a spy that calls `fn`. With a `flavour`, its name and its `mockReset` are as in that library. */
export function createSpy(fn?: unknown, flavour?: Flavour, name = DEFAULT_NAMES[flavour ?? 'own']): Spy {
  need(fn === undefined || typeof fn === 'function', 'spy', 'a function to call, or no argument', fn)
  const first = fn === undefined ? undefined : adapt(fn as AnyFunction, flavour)
  const spy = adaptSpy(librarySpy(first) as unknown as Spy, flavour, name)
  const { mockReset } = spy
  deleteProperty(spy, SOURCE)
  if (flavour === 'jest' && first) {
    spy.mockReset = () => {
      first[SOURCE] = undefined
      return mockReset()
    }
  }
  return spy
}

/** Puts a spy in `target`. `undo` takes it out again and, unlike `mockRestore`, keeps its record of calls. */
export function createSpyIn(target: SpyTarget, flavour?: Flavour): { spy: Spy; undo: () => void } {
  const { original } = target
  const name = String(original.name)
  const spy = createSpy(original, flavour, (flavour !== 'jest' && name) || undefined)
  defineProperty(spy, 'name', { value: name })
  const undo = target.replace(spy)
  spy.mockRestore = () => {
    spy.mockReset()
    undo()
  }
  return { spy, undo }
}
