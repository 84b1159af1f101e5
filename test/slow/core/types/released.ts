// Ways to use the types that compiled with 0.3.0, and that must go on compiling without `tapwright/strict-types`.
import { assert, type Check, type ExpectFunction, expect, type Matchers, test } from 'tapwright'

interface OtherLibraryMatchers<R> {
  toBeOnline(): R
}

declare module 'tapwright' {
  interface Matchers<R> extends OtherLibraryMatchers<R> {
    toBeEven(): R
    toBeLate(): Promise<void>
    toSatisfyAll(predicate: (item: number) => boolean): R
    /** A second form of a built-in matcher. */
    toBeCloseTo(point: { x: number }): R
  }
}

expect({ x: 1 }).toBeCloseTo({ x: 1 })
expect('anything').toBeOnline()
test('a declared matcher in t', (t) => {
  t('toSatisfyAll', [1], (item) => item.toFixed() === '1')
  return ((): void => t('toBeLate', 1))()
})

// The type of the value makes no difference to what `expect` returns.
let subject = expect(1)
subject = expect('text')
const either = Math.random() > 0.5 ? expect(1) : expect({ id: 1 })
either.toEqual(null)
export const methods: Matchers<void> = subject
export const plain: (actual: unknown) => Matchers<void> = expect
export const parameters: Parameters<Matchers<void>['toEqual']> = [JSON.parse('1') as unknown]
;[1, 2].map((item) => expect(item)).forEach((each) => void each.toBeEven())

export function generic<Actual, Other, Part extends object>(actual: Actual, other: Other, part: Part) {
  expect(actual).toEqual(other)
  expect(actual).toStrictEqual(undefined as unknown)
  expect(actual).toMatchObject(part)
  expect(actual).resolves.toEqual(other)
  expect(actual, other)
  return assert('generic', () => actual).equals(other)
}

assert('void', () => 1).equals(((): void => {})())
assert('a key too many', () => ({ id: 1 })).equals({ id: 1, other: 2 })
expect({ id: 1 }).toMatchObject({ other: 2 })
expect(1).toMatchObject({ other: 2 })
expect(JSON.parse('{}')).toMatchObject(new Date())

// With `declaration`, each of these needs a type that can be written down.
export const extended = expect.extend({ toBeOdd: (value: number) => ({ pass: value % 2 === 1 }) })
export const widened: ExpectFunction = extended
export const notOf = (value: unknown) => expect(value).not
export const toBeOdd = extended.toBeOdd

// Without an annotation on this name, a method that narrows could not be called.
const { ok, strictEqual } = assert
ok(1)
strictEqual(1, '1')
export const thrown = assert('fails', () => 1).fails(Error) as Promise<string>

interface Logged extends Check {
  log(text: string): void
}
export const logged = (t: Logged) => t('===', 1, '1')
export const silent: Check = Object.assign(() => {}, { skip() {}, teardown() {} })
