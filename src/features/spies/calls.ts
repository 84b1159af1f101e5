// Reads the calls of our spies, and of those of Jest, Vitest, sinon and node:test, in one form.
import type { Spy, SpyResult } from './types.js'

/** One call of a spy. */
export interface SpyCall {
  args: unknown[]
  result: SpyResult
}

interface SinonSpy {
  isSinonProxy?: boolean
  getCalls(): { args: unknown[]; returnValue: unknown; exception: unknown }[]
}

interface NodeMock {
  mock?: {
    callCount?: unknown
    calls: { arguments: unknown[]; result: unknown; error: unknown }[]
  }
}

/** The names that our spies, Vitest's and Jest's have until they are given one. */
const UNNAMED = ['spy()', 'vi.fn()', 'jest.fn()']

/** Whether `value` is one of our spies, or one of Jest or Vitest, which have the same record. */
export function isSpy(value: unknown): value is Spy {
  return typeof value === 'function' && Reflect.get(value, '_isMockFunction') === true
}

/** The name that a spy was given, if any. */
export function givenName(spy: Spy): string | undefined {
  const name = spy.getMockName()
  return UNNAMED.includes(name) ? undefined : name
}

/** The calls of a spy, or nothing if `value` is no spy. */
export function callsOf(value: unknown): SpyCall[] | undefined {
  if (typeof value !== 'function') return undefined
  if (isSpy(value)) {
    const { calls, results } = value.mock
    return calls.map((args, index) => ({
      args,
      result: results[index] ?? { type: 'incomplete', value: undefined },
    }))
  }
  const other = value as unknown as SinonSpy & NodeMock
  if (other.isSinonProxy === true)
    return other.getCalls().map((call) => endedCall(call.args, call.returnValue, call.exception))
  if (typeof other.mock?.callCount === 'function')
    return other.mock.calls.map((call) => endedCall(call.arguments, call.result, call.error))
  return undefined
}

function endedCall(args: unknown[], returned: unknown, thrown: unknown): SpyCall {
  return {
    args,
    result: thrown === undefined ? { type: 'return', value: returned } : { type: 'throw', value: thrown },
  }
}
