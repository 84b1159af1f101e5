// Checks whose verdict must be the same here as in Jest's `expect` and in Vitest's. Each is named by its own source.
// biome-ignore-all lint/suspicious/noSparseArray: holes are among the cases
const { runInNewContext } = require('node:vm')

class Point {
  x = 1
}
class Money {
  #cents
  constructor(cents) {
    this.#cents = cents
  }
  get cents() {
    return this.#cents
  }
}
class Range {
  #end
  constructor(end) {
    this.#end = end
  }
  *[Symbol.iterator]() {
    for (let n = 0; n < this.#end; n++) yield n
  }
}
/** A set with the marks of Immutable.js. */
class Unordered {
  '@@__IMMUTABLE_ITERABLE__@@' = true
  '@@__IMMUTABLE_SET__@@' = true
  constructor(...items) {
    Object.assign(this, { items, size: items.length })
  }
  has(item) {
    return this.items.includes(item)
  }
  [Symbol.iterator]() {
    return this.items.values()
  }
}
class Refusal extends Error {}
const key = Symbol('key')
const cycle = (n) => {
  const value = { n }
  value.self = value
  return value
}
/** The same values as `cycle`, but the cycle starts one level further in. */
const lateCycle = (n) => ({ n, self: cycle(n) })
const thrower = (value) => () => {
  throw value
}
const watched = (collection) =>
  new Proxy(collection, {
    get: (target, name) =>
      name === 'constructor' ? target[name] : (target[name]?.bind?.(target) ?? target[name]),
  })
const bytes = (...numbers) => new Uint8Array(numbers)
const withCode = (code) => Object.assign(new Error('a'), { code })
const bare = (properties) => Object.assign(Object.create(null), properties)

/** Two values, which `toEqual`, `toStrictEqual` and `toMatchObject` each compare in both orders. */
const PAIRS = [
  () => [{ a: 1, b: undefined }, { a: 1 }],
  () => [{ a: undefined }, { b: 1 }],
  () => [{ a: undefined }, { a: null }],
  () => [{ a: { b: 1, c: 2 } }, { a: { b: 1 } }],
  () => [[{ a: 1, b: 2 }], [{ a: 1 }]],
  () => [
    [, 1],
    [undefined, 1],
  ],
  () => [[1, undefined], [1]],
  () => [[1, 2], [1]],
  () => [[], {}],
  () => [{ 0: 1, length: 1 }, [1]],
  () => ['a'.match(/a/), ['a']],
  () => [{ a: 0 }, { a: -0 }],
  () => [{ a: Number.NaN }, { a: Number.NaN }],
  () => [{ a: 1 }, { a: '1' }],
  () => [{ a: 1n }, { a: 1n }],
  () => [Object('a'), Object('b')],
  () => [{ a() {} }, { a() {} }],
  () => [new Point(), { x: 1 }],
  () => [bare({ x: 1 }), { x: 1 }],
  () => [Object.create({ x: 1 }), { x: 1 }],
  () => [Object.defineProperty({}, 'x', { value: 1 }), {}],
  () => [{ [key]: 1 }, { [key]: 1 }],
  () => [{ [Symbol.toStringTag]: 'A' }, { [Symbol.toStringTag]: 'A' }],
  () => [{ price: new Money(1) }, { price: new Money(2) }],
  () => [new Range(2), new Range(2)],
  () => [new Range(2), new Range(3)],
  () => [new Date(0), new Date(0)],
  () => [new Date(0), new Date(1)],
  () => [{ at: new Date(0) }, { at: {} }],
  () => [new Set([{ a: 1 }, 2]), new Set([2, { a: 1 }])],
  () => [new Set([1]), new Set([2])],
  () => [new Set([1]), [1]],
  () => [new Map([[{ a: 1 }, 1]]), new Map([[{ a: 1 }, 1]])],
  () => [new Map([[1, 1]]), new Map([[1, 2]])],
  () => [new URLSearchParams('a=1'), new URLSearchParams('a=2')],
  () => [bytes(1, 2), bytes(1, 2)],
  () => [bytes(1, 2), bytes(1, 3)],
  () => [bytes(1), Buffer.from([1])],
  () => [new Error('a'), new Error('a')],
  () => [new Error('a'), new Error('b')],
  () => [new Error('a'), new TypeError('a')],
  () => [new Error('a'), new Refusal('a')],
  () => [new Error('a', { cause: 1 }), new Error('a')],
  () => [withCode(1), withCode(2)],
  () => [new Error('a'), { message: 'a' }],
  () => [cycle(1), cycle(1)],
  () => [cycle(1), cycle(2)],
  () => [{ cache: new WeakMap() }, { cache: new WeakMap() }],
]

/** Whole checks. `e` is `expect`, and `called(...args)` gives a spy that has had that one call. */
const CHECKS = [
  (e) => e(Object(1)).toEqual(1),
  (e) => e(watched(new Set([1, 2]))).toEqual(new Set([2, 1])),
  (e) => e(watched(new Map([[1, 2]]))).toEqual(new Map([[1, 3]])),
  (e) => e(new Range(Number.POSITIVE_INFINITY)).not.toEqual(new Range(2)),
  (e) => e(new Unordered(1, 2)).toEqual(new Unordered(2, 1)),
  (e) => e(new Unordered(1, 2)).toEqual(new Unordered(2, 3)),
  (e) => e(bytes(1)).toEqual(new Int8Array([1])),
  (e) => e(new Map([[1, { a: undefined }]])).toEqual(new Map([[1, {}]])),
  (e) => e(/a/g).toEqual(/a/g),
  (e) => e(/a/g).toEqual(/a/),
  (e) => e(new URL('http://a.test/1')).toEqual(new URL('http://a.test/2')),
  (e) => e({ [key]: 1 }).toEqual({ [key]: 2 }),
  (e) => e(runInNewContext('({ a: [1] })')).toEqual({ a: [1] }),
  (e) => e(bytes(1).buffer).toStrictEqual(bytes(2).buffer),
  (e) => e(1).toBe(1, "Jasmine's message"),
  (e) => e(undefined).toBe(),
  (e) => e(1).toBeTruthy('why'),
  (e) => e(0).toBe(-0),
  (e) => e([Number.NaN]).toContain(Number.NaN),
  (e) => e([0]).toContain(-0),
  (e) => e('123').toContain(2),
  (e) => e(new Set([1])).toContain(1),
  (e) => e([{ a: 1, b: undefined }]).toContainEqual({ a: 1 }),
  (e) => e([new Point()]).toContainEqual({ x: 1 }),
  (e) => e(new Set([1])).toHaveLength(1),
  (e) => e('ab').toHaveLength(2),
  (e) => e({ a: [{ b: new Point() }] }).toHaveProperty('a[0].b', { x: 1 }),
  (e) => e({ a: undefined }).toHaveProperty('a'),
  (e) => e({ a: 1 }).toHaveProperty('a', undefined),
  (e) => e(0.1 + 0.2).toBeCloseTo(0.3),
  (e) => e(Number.POSITIVE_INFINITY).toBeCloseTo(Number.POSITIVE_INFINITY),
  (e) => e('a.c').toMatch('.'),
  (e) => e(1).not.toMatch('2'),
  (e) => e('2').toBeGreaterThan(1),

  (e) => e({}).toEqual({ a: e.not.stringContaining('x') }),
  (e) => e({}).toEqual({ a: e.anything() }),
  (e) => e({ a: e.any(Number) }).toEqual({ a: 1 }),
  (e) => e(null).toEqual(e.any(Object)),
  (e) => e(() => {}).toEqual(e.any(Object)),
  (e) => e({ a: new Point() }).toEqual(e.objectContaining({ a: { x: 1, y: undefined } })),
  (e) => e({ a: { b: 1, c: 2 } }).toEqual(e.objectContaining({ a: { b: 1 } })),
  (e) => e({}).toEqual(e.objectContaining({ a: undefined })),
  (e) => e([1]).toEqual(e.objectContaining({ length: 1 })),
  (e) => e(new Error('a')).toEqual(e.objectContaining({ message: 'a' })),
  (e) => e([new Point(), 2]).toEqual(e.arrayContaining([{ x: 1 }])),
  (e) => e(1).toEqual(e.arrayContaining([])),
  (e) => e([1]).toEqual(e.not.arrayContaining([2])),
  (e) => e({ a: 1.001 }).toStrictEqual({ a: e.closeTo(1) }),

  (e) => e(thrower(new Error('abc'))).toThrow('b'),
  (e) => e(thrower(new Error('abc'))).toThrow(''),
  (e) => e(thrower(new Error('abc'))).toThrow(/^b/),
  (e) => e(thrower('abc')).toThrow('abc'),
  (e) => e(thrower({ message: 'abc' })).toThrow('abc'),
  (e) => e(thrower(new Refusal('a'))).toThrow(Error),
  (e) => e(thrower(new Error('a'))).toThrow(Refusal),
  (e) => e(thrower(new Error('a'))).toThrow(() => true),
  (e) => e(thrower(new TypeError('a'))).toThrow(new Error('a')),
  (e) => e(thrower(new Error('a'))).toThrow(new TypeError('a')),
  (e) => e(thrower(new Error('ab'))).toThrow(new Error('a')),
  (e) => e(thrower(new Error('a', { cause: 1 }))).toThrow(new Error('a', { cause: 2 })),
  (e) => e(thrower(new Error('a', { cause: 1 }))).toThrow(new Error('a')),
  (e) => e(thrower(withCode(1))).toThrow(withCode(2)),
  (e) => e(thrower(new Error('a'))).toThrow({ message: 'a' }),
  (e) => e(thrower(withCode(1))).toThrow(e.objectContaining({ code: 1 })),
  (e) => e(thrower(new Error('a'))).not.toThrow('b'),
  (e) => e(async () => {}).toThrow(),
  (e) => e(1).not.toThrow(),
  (e) => e(Promise.reject(new Error('a'))).rejects.toThrow('a'),
  (e) => e(Promise.reject('a')).rejects.toThrow('a'),
  (e) => e(Promise.reject(new Point())).rejects.toEqual({ x: 1 }),
  (e) => e(async () => thrower(new Error('a'))()).rejects.toThrow('a'),
  (e) => e(Promise.resolve(1)).rejects.not.toBe(2),
  (e) => e(Promise.resolve(1)).resolves.not.toThrow(),

  (e) => e(cycle(1)).toEqual(lateCycle(1)),
  (e) => e(lateCycle(1)).toStrictEqual(cycle(1)),

  (e, called) => e(called(new Point())).toHaveBeenCalledWith({ x: 1, y: undefined }),
  (e, called) => e(called(1, undefined)).toHaveBeenCalledWith(1),
  (e, called) => e(called(1)).toHaveBeenLastCalledWith(1, e.not.stringContaining('a')),
  (e, called) => e(called(1)).toHaveBeenNthCalledWith(1, e.any(Number)),
  (e, called) => e(called(new Point())).toHaveReturnedWith({ x: 1 }),
  (e) => e(() => {}).not.toHaveBeenCalled(),
  (e) => e({ x: 1, y: undefined }).toEqualInPack(new Point(), false),
  (e) => e({ x: 1, y: undefined }).toEqualInPack({ x: 1 }, true),
]

/** Green in both libraries, although the values differ or were never compared. They are red here. */
const STRICTER = [
  (e) => e(bytes(1).buffer).toEqual(bytes(2).buffer),
  (e) => e(new Set([{ a: 1 }, { a: 1 }])).toEqual(new Set([{ a: 1 }, { a: 2 }])),
  (e) => e(new WeakSet([key.constructor])).toEqual(new WeakSet()),
  (e) => e(new Money(1)).toEqual(new Money(2)),
  (e) => e(new Map([[1, { a: undefined }]])).toStrictEqual(new Map([[1, {}]])),
  (e) => e({ a: 1 }).toMatchObject({ a: {} }),
  (e) => e({ a: /x/ }).toMatchObject({ a: /y/ }),
]

/** Runs every case, and gives the verdicts by name. */
module.exports = async function verdicts(expect, fn) {
  expect.extend({
    toEqualInPack(actual, expected, strict) {
      return { pass: this.equals(actual, expected, [], strict), message: () => 'differs' }
    },
  })
  const called = (...args) => {
    const spy = fn((first) => first)
    spy(...args)
    return spy
  }
  const passes = async (check) => {
    try {
      await check(expect, called)
      return true
    } catch {
      return false
    }
  }
  const nameOf = (source) => String(source).replace(/\s+/g, ' ')
  const results = { same: {}, stricter: {} }
  for (const pair of PAIRS) {
    for (const matcher of ['toEqual', 'toStrictEqual', 'toMatchObject']) {
      const [left, right] = pair()
      results.same[`${matcher} ${nameOf(pair)}`] = await passes((e) => e(left)[matcher](right))
      results.same[`${matcher} backwards ${nameOf(pair)}`] = await passes((e) => e(right)[matcher](left))
    }
  }
  for (const check of CHECKS) results.same[nameOf(check)] = await passes(check)
  for (const check of STRICTER) results.stricter[nameOf(check)] = await passes(check)
  return results
}
