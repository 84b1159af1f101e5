// Makes spies with @vitest/spy. Nothing here is restored by itself: scoped.ts adds that.
import { createMockInstance, fn as librarySpy } from '@vitest/spy'
import { need } from '../../core/matchers.js'
import { givenName, isSpy } from './calls.js'
import type { SpyTarget } from './replace.js'
import type { AnyFunction, Spy } from './types.js'

export { clearAllMocks as clearAllSpies, resetAllMocks as resetAllSpies } from '@vitest/spy'

/** How a spy behaves. Those of `tapwright/jest` follow a version of Jest or Vitest, whose table explains each rule. */
export interface SpyRules {
  spyName: string
  arrowsConstruct: boolean
  recordsSettling?: boolean
  resetForgetsOriginal?: 'for good' | 'until restored' | false
  spiesStandForMethods?: boolean
}

// These are taken now, because a test may spy on them too.
const { apply, construct, defineProperty, deleteProperty } = Reflect

const LIBRARY_NAME = 'vi.fn()'
const OWN_RULES: SpyRules = { spyName: 'spy()', arrowsConstruct: true }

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
function adapt(source: AnyFunction, rules: SpyRules): Adapted {
  const adapted: Adapted = function (this: unknown, ...args: unknown[]): unknown {
    const fn = adapted[SOURCE]
    if (!fn) return undefined
    if (new.target && !rules.arrowsConstruct && !isConstructor(fn))
      throw new TypeError("the spy's implementation is not a constructor: write it with function or class")
    const value = new.target && isConstructor(fn) ? construct(fn, args, new.target) : apply(fn, this, args)
    if (!rules.recordsSettling && value instanceof Promise && !Object.hasOwn(value, 'then'))
      keepUnhandled(value)
    return value
  }
  adapted.prototype = source.prototype ?? adapted.prototype
  defineProperty(adapted, 'name', { value: '' })
  defineProperty(adapted, 'length', { value: source.length })
  defineProperty(adapted, SOURCE, { value: source, writable: true, configurable: true })
  // The library copies static members to the spy. Those of another spy would take the place of its own.
  return isSpy(source) ? adapted : Object.setPrototypeOf(adapted, source)
}

/** Has the methods that take an implementation adapt it. The library's other methods go through these. */
function adaptImplementations(spy: Spy, rules: SpyRules): void {
  for (const method of ['mockImplementation', 'mockImplementationOnce', 'withImplementation'] as const) {
    const set: AnyFunction = spy[method]
    spy[method] = (given: unknown, during?: unknown) => {
      if (given === undefined && rules.spiesStandForMethods) return set(given, during)
      const fn = given === undefined ? () => {} : given
      need(typeof fn === 'function', method, 'a function', fn)
      return set(adapt(fn as AnyFunction, rules), during)
    }
  }
  const { getMockImplementation } = spy
  spy.getMockImplementation = () => (getMockImplementation() as Adapted | undefined)?.[SOURCE]
  if (!rules.arrowsConstruct) return
  // The library's own forms of these two refuse a call with `new`.
  spy.mockReturnValue = (value) => spy.mockImplementation(() => value)
  spy.mockReturnValueOnce = (value) => spy.mockImplementationOnce(() => value)
}

/** Gives a spy of the library's our ways, and this name until it gets another. */
function adaptSpy(spy: Spy, rules: SpyRules, name = rules.spyName): Spy {
  const { getMockName } = spy
  adaptImplementations(spy, rules)
  spy.getMockName = () => (getMockName() === LIBRARY_NAME ? name : getMockName())
  // A failure would otherwise print all of the spy's methods.
  const label = (): string => `[Spy: ${givenName(spy) ?? 'unnamed'}]`
  defineProperty(spy, Symbol.for('nodejs.util.inspect.custom'), { value: label, configurable: true })
  return spy
}

/** Makes the spy for a function or a class in an automatic mock. */
export function createAutomaticSpy(options: Parameters<typeof createMockInstance>[0], rules: SpyRules): Spy {
  return adaptSpy(createMockInstance(options) as unknown as Spy, rules)
}

/** Makes a spy that calls `fn`. With `methodName`, it stands for a method. */
export function createSpy(fn?: unknown, rules = OWN_RULES, methodName?: string): Spy {
  need(fn === undefined || typeof fn === 'function', 'spy', 'a function to call, or no argument', fn)
  const first = fn === undefined ? undefined : adapt(fn as AnyFunction, rules)
  const isMethod = methodName !== undefined && rules.spiesStandForMethods
  const made = isMethod ? createMockInstance({ originalImplementation: first }) : librarySpy(first)
  const spy = adaptSpy(
    made as unknown as Spy,
    rules,
    ((isMethod || rules === OWN_RULES) && methodName) || undefined,
  )
  deleteProperty(spy, SOURCE)
  if (!first || !rules.resetForgetsOriginal) return spy
  const { mockReset, mockRestore } = spy
  spy.mockReset = () => {
    first[SOURCE] = undefined
    return mockReset()
  }
  spy.mockRestore = () => {
    mockRestore()
    if (rules.resetForgetsOriginal === 'until restored') first[SOURCE] = fn as AnyFunction
  }
  return spy
}

/** Puts a spy in `target`. `undo` takes it out again and, unlike `mockRestore`, keeps its record of calls. */
export function createSpyIn(target: SpyTarget, rules?: SpyRules): { spy: Spy; undo: () => void } {
  const name = String(target.original.name)
  const spy = createSpy(target.original, rules, name)
  defineProperty(spy, 'name', { value: name })
  const undo = target.replace(spy)
  const { mockRestore } = spy
  spy.mockRestore = () => {
    mockRestore()
    undo()
  }
  return { spy, undo }
}
