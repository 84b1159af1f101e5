// The methods of `node:assert` on our `assert`, as poku has them. Each loads its code when it is first called.

import { host } from '../../core/host.js'
import type { StrictOr } from '../../core/matchers.js'
import { assert as declare, siteOf } from '../../core/run.js'

type Message = string | Error
type Comparison = (actual: unknown, expected: unknown, message?: Message) => void
type StrictEqual = StrictOr<'strictEqual', Comparison>
type Throws<Subject, Result> = (subject: Subject, expected?: object | string, message?: Message) => Result

/**
 * The methods of `node:assert`. In a test or a hook each checks at once, and throws if the check fails. Outside
 * one, each is a point that is named by its message.
 */
interface AssertMethods<Equal = Comparison>
  extends Record<Exclude<(typeof COMPARISONS)[number], 'equal' | 'strictEqual'>, Comparison>,
    Record<'throws' | 'doesNotThrow', Throws<() => unknown, void>>,
    Record<'rejects' | 'doesNotReject', Throws<PromiseLike<unknown> | (() => unknown), Promise<void>>>,
    Record<'match' | 'doesNotMatch', (text: string, pattern: RegExp, message?: Message) => void> {
  ok: StrictOr<'ok', (value: unknown, message?: Message) => void>
  equal: Equal
  strictEqual: StrictEqual
  ifError(value: unknown, message?: Message): void
  fail(message?: Message): void
}

const COMPARISONS = [
  'equal',
  'notEqual',
  'strictEqual',
  'notStrictEqual',
  'deepEqual',
  'notDeepEqual',
  'deepStrictEqual',
  'notDeepStrictEqual',
  'partialDeepStrictEqual',
] as const
const OTHERS = 'ok ifError fail throws doesNotThrow rejects doesNotReject match doesNotMatch'.split(' ')

function methodsOf(isStrict: boolean): AssertMethods {
  const methods: Record<string, unknown> = {}
  for (const name of [...COMPARISONS, ...OTHERS]) {
    methods[name] = function method(...args: unknown[]) {
      const { callMethod }: typeof import('./call.js') = host.load(() => require('./call.js'))
      return callMethod(name, isStrict, args, () => siteOf(method))
    }
  }
  return methods as unknown as AssertMethods
}

/**
 * Declares an assertion about what `fn` returns or throws. One check must follow, and makes one point. It also
 * has the methods of `node:assert`, and their strict forms under `assert.strict`.
 *
 * @example
 * assert('adds', () => 1 + 1).equals(2)
 * assert.strictEqual(1 + 1, 2, 'adds')
 */
export const assert: typeof declare & AssertMethods & { strict: AssertMethods<StrictEqual> } = Object.assign(
  declare,
  methodsOf(false),
  { strict: methodsOf(true) },
)
