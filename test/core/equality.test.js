const { createSecretKey } = require('node:crypto')
const { inspect, isDeepStrictEqual } = require('node:util')
const vm = require('node:vm')
const fc = require('fast-check')
const fastDeepEqual = require('fast-deep-equal')
const test = require('tape')
const { expect } = require('tapwright')

/** The message of the failure, or nothing if the values are equal. */
function differs(actual, expected, matcher = 'toEqual') {
  try {
    return expect(actual)[matcher](expected)
  } catch (error) {
    if (error.name !== 'AssertionError') throw error
    return error.message
  }
}

const KEY = Symbol('key')
const bare = (properties) => Object.assign(Object.create(null), properties)
const view = (...bytes) => new DataView(Uint8Array.from(bytes).buffer)
const newClass = () => new (class User {})()
const many = (count, make) => Array.from({ length: count }, (_, index) => make(index))
const linked = (count, end) => many(count, () => 0).reduce((next) => ({ next }), { end })
function cycle(value) {
  const node = { others: [], value }
  node.others.push(node, node, new Set([node]))
  return node
}
function args() {
  // biome-ignore lint/complexity/noArguments: it is the value under test
  return arguments
}
class Money {
  #amount
  constructor(amount) {
    this.#amount = amount
  }
  get amount() {
    return this.#amount
  }
  get negated() {
    return new Money(-this.#amount)
  }
}
class Failure extends Error {
  #status
  constructor(status) {
    super('failed')
    this.#status = status
  }
  get status() {
    return this.#status
  }
}
class Stack {
  #items
  constructor(...items) {
    this.#items = items
  }
  get size() {
    return this.#items.length
  }
  [Symbol.iterator]() {
    return this.#items.values()
  }
}
const sparse = (last) => Object.assign([], { 4000000000: last })
class Secret {
  #value
  constructor(value) {
    this.#value = value
  }
  is(value) {
    return this.#value === value
  }
}

test('values that are equal in every mode', (t) => {
  const makers = [
    () => Number.NaN,
    () => new Set([{ a: 1 }, 1]),
    () => cycle(1),
    () => bare({ a: bare({}) }),
    () => Object.assign(new TypeError('a', { cause: { b: 1 } }), { code: 1 }),
    () => [new Date(Number.NaN), /a/g, new URL('https://example.com/'), view(1), Object(1n)],
    () => [new Headers({ a: '1' }), new URLSearchParams('a=1'), createSecretKey('a', 'utf8'), new Money(1)],
    () => new Float64Array([Number.NaN]),
    () => linked(100_000, 1),
    () => [new Failure(1), new Stack(1), sparse(1)],
    () => many(12, () => 0).reduce((inner) => Array(10).fill(inner), {}),
    () => many(500, (index) => JSON.parse(`{"__proto__":{"a":${index}}}`)),
  ]
  for (const make of makers) {
    t.deepEqual(
      [differs(make(), make()), differs(make(), make(), 'toStrictEqual')],
      [undefined, undefined],
      String(make),
    )
  }
  const entries = () => many(50, (index) => [{ key: index % 25 }, index])
  t.equal(differs(new Map(entries()), new Map(entries().reverse())), undefined, 'Maps in another order')
  t.end()
})

test('values that only toStrictEqual tells apart', (t) => {
  const source = '[{ a: new Date(1) }, new Map([[1, /a/]]), new RangeError("a"), new Uint8Array(1)]'
  const pairs = [
    [0, -0],
    [new Float32Array([0]), new Float32Array([-0])],
    [bare({ a: 1 }), { a: 1 }],
    [vm.runInNewContext(source), vm.runInThisContext(source)],
    ['ab'.match(/a/), ['a']],
  ]
  for (const [left, right] of pairs) {
    t.equal(
      differs(left, right) ?? differs(right, left),
      undefined,
      `${inspect(left, { depth: 0 })} and ${inspect(right, { depth: 0 })}`,
    )
    t.ok(
      differs(left, right, 'toStrictEqual') && differs(right, left, 'toStrictEqual'),
      `${inspect(left, { depth: 0 })} and ${inspect(right, { depth: 0 })}`,
    )
  }
  t.end()
})

test('values that differ, with the place and the reason', (t) => {
  const nest = (value) => ({ a: { b: [{ c: { d: { e: { f: { g: value } } } } }] } })
  const pairs = [
    [
      new Set([{ a: 1 }, { a: 1 }]),
      new Set([{ a: 1 }, { a: 2 }]),
      /no match for the expected member \{ a: 2 \}/,
    ],
    [new Set([1, 2]), new Set([1]), /unexpected member 2/],
    [new Map([['k', { v: 1 }]]), new Map([['k', { v: 2 }]]), /^\.get\('k'\)\.v: expected 2, got 1$/],
    [new Map([[1, undefined]]), new Map([[2, undefined]]), /^\.get\(2\): missing/],
    [{ [KEY]: 1 }, { [KEY]: 2 }, /^\[Symbol\(key\)\]: expected 2, got 1$/],
    [
      many(500, (at) => (at === 400 ? { a: 1, [KEY]: 1 } : { a: 1 })),
      many(500, () => ({ a: 1 })),
      /^\[400\]\[Symbol/,
    ],
    [{ a: undefined }, {}, /^\.a: not expected, got undefined$/],
    [{ a: undefined }, { b: 1 }, /^\.b: missing, expected 1$/],
    [new Array(1), [undefined], /^\[0\]: missing/],
    [[1], [1, 2], /^\[1\]: missing, expected 2 \(expected length 2, got 1\)$/],
    [args(1), { 0: 1 }, /Arguments/],
    [newClass(), newClass(), /both are named User/],
    [Object.create({ a: 1 }), {}, /prototypes differ/],
    [new Error('a'), new TypeError('a'), /expected TypeError, got Error/],
    [new Error('a'), Object.assign(new Error('a'), { code: 1 }), /^\.code: missing/],
    [new Error('a', { cause: 1 }), new Error('a', { cause: 2 }), /^\.cause: expected 2, got 1$/],
    [new AggregateError([1]), new AggregateError([2]), /^\.errors\[0\]/],
    [new Date(1), new Date(2), /00\.002Z, got .*00\.001Z/],
    [/a/g, /a/i, /expected \/a\/i, got \/a\/g/],
    [new URL('https://example.com/a'), new URL('https://example.com/b'), /com\/b'.*com\/a'/],
    [view(1).buffer, view(2).buffer, /^\[0\]: expected 2, got 1$/],
    [view(1, 2), view(1, 3), /^\[1\]: expected 3, got 2$/],
    [new Headers({ a: '1' }), new Headers({ a: '2' }), /expected '2', got '1'/],
    [Promise.resolve(), Promise.resolve(), /cannot be read/],
    [new WeakMap(), new WeakMap(), /cannot be read/],
    [[1].values(), [2].values(), /cannot be read/],
    [new Blob(['a']), new Blob(['b']), /cannot be read/],
    [new Money(1), new Money(2), /^\.amount: expected 2, got 1$/],
    [new Failure(404), new Failure(500), /^\.status: expected 500, got 404$/],
    [new Stack(1), new Stack(2), /^\(its items\)\[0\]: expected 2/],
    [sparse(1), sparse(2), /4000000000.*expected 2, got 1$/],
    [new Secret(1), new Secret(2), /cannot be read/],
    [new Proxy(new Date(1), {}), new Proxy(new Date(2), {}), /cannot be read/],
    [() => 1, () => 1, /another one that prints the same/],
    [nest(1), nest(2), /^\.a\.b\[0\]\.c\.d\.e\.f\.g: expected 2, got 1$/],
    [cycle(1), cycle(2), /^\.others\[2\]: the Set|^\.value: expected 2/],
    ['a b', 'a\u00a0b', /expected 'a\\u00a0b', got 'a b' \(first difference at index 1\)/],
    ['a\t', 'a', /got 'a\\t' \(first difference at index 1\)/],
    ['\u00e9', 'e\u0301', /expected 'e\\u0301', got '\\u00e9'/],
    [many(1e6, (at) => at), many(1e6, (at) => at % 999_999), /^\[999999\]: expected 0, got 999999$/],
    [linked(100_000, 1), linked(100_000, 2), /^\(\d+ levels down\).*\.end: expected 2, got 1$/],
  ]
  for (const [left, right, message] of pairs) {
    t.match(differs(left, right) ?? 'equal', message)
    t.ok(
      differs(right, left) && differs(left, right, 'toStrictEqual'),
      `${inspect(left, { depth: 0 })} and ${inspect(right, { depth: 0 })}`,
    )
  }
  t.end()
})

test('a polluted prototype lends no property', (t) => {
  Object.prototype.admin = true
  const message = differs({ name: 'a' }, { name: 'a', admin: true })
  delete Object.prototype.admin
  t.match(message ?? 'equal', /^\.admin: missing/)
  t.end()
})

test('a depth that cannot be compared is refused, under .not too', (t) => {
  const deep = () => many(2000, () => 0).reduce((inner) => new Set([inner]), new Set())
  t.throws(() => expect(deep()).not.toEqual(deep()), /more than 1000 levels deep/)
  t.end()
})

const RUNS = { seed: 20261218, numRuns: 1500 }
const anything = fc.anything({
  maxDepth: 3,
  maxKeys: 3,
  key: fc.constantFrom('a', 'b', '0', 'constructor'),
  values: [fc.constantFrom(0, -0, 1, Number.NaN, '', 'a', null, undefined, 1n)],
  withBoxedValues: true,
  withDate: true,
  withMap: true,
  withSet: true,
  withNullPrototype: true,
  withSparseArray: true,
  withTypedArray: true,
})
/** Two unrelated values, or two copies of one. */
const pairsOf = (value) => fc.oneof(fc.tuple(value, value), fc.clone(value, 2))

function holds(t, name, arbitrary, check) {
  let equal = 0
  const counted = (pair) => {
    if (!differs(...pair)) equal++
    return check(...pair)
  }
  t.doesNotThrow(() => fc.assert(fc.property(arbitrary, counted), RUNS), name)
  t.ok(equal > 300 && equal < 1200, 'both verdicts came up')
}

test('the engine agrees with its oracles', (t) => {
  holds(
    t,
    'toStrictEqual is util.isDeepStrictEqual',
    pairsOf(anything),
    (a, b) => !differs(a, b, 'toStrictEqual') === isDeepStrictEqual(a, b),
  )
  holds(t, 'the default is symmetric and never stricter', pairsOf(anything), (a, b) => {
    return !differs(a, b) === !differs(b, a) && (!differs(a, b) || Boolean(differs(a, b, 'toStrictEqual')))
  })
  const json = fc
    .json({ maxDepth: 3 })
    .filter((text) => !/valueOf|toString|constructor/.test(text))
    .map(JSON.parse)
  holds(t, 'on JSON it is fast-deep-equal', pairsOf(json), (a, b) => !differs(a, b) === fastDeepEqual(a, b))
  const numbers = fc.array(fc.nat(4), { minLength: 10, maxLength: 14 })
  const sets = fc.oneof(
    fc.tuple(numbers, numbers),
    numbers.map((list) => [list, list.toReversed()]),
  )
  const asSets = sets.map((lists) => lists.map((list) => new Set(list.map((n) => ({ n })))))
  holds(t, 'large Sets pair up as in Node', asSets, (a, b) => !differs(a, b) === isDeepStrictEqual(a, b))
  t.end()
})

test('private state is found by its declaration, however the code reaches it', (t) => {
  class ThroughAlias {
    #value
    constructor(value) {
      this.#value = value
    }
    get value() {
      return this?.#value
    }
  }
  class ThroughStatic {
    #value
    static of(value) {
      const made = new ThroughStatic()
      made.#value = value
      return made
    }
    is(value) {
      return this.#value === value
    }
  }
  class NoInstanceState {
    static #count = 0
    // this.#value was here once.
    next() {
      return `this.#${NoInstanceState.#count++}`
    }
  }
  t.match(differs(new ThroughAlias(1), new ThroughAlias(2)), /\.value: expected 2, got 1/, 'through an alias')
  t.equal(differs(new ThroughAlias(1), new ThroughAlias(1)), undefined, 'the same state')
  t.ok(differs(ThroughStatic.of(1), ThroughStatic.of(2)), 'through a static method')
  t.equal(
    differs(new NoInstanceState(), new NoInstanceState()),
    undefined,
    'a static field, a comment and a string',
  )
  t.end()
})

test('a pair that did not fit in a Set is not taken for equal later', (t) => {
  const [one, two] = [linked(30, 1), linked(30, 2)]
  const actual = [new Set([one, linked(30, 2)]), one]
  const expected = [new Set([two, linked(30, 1)]), two]
  t.match(differs(actual, expected), /expected 2, got 1/, 'the second item')
  t.end()
})

test("an error's stack does not count, even as an own property", (t) => {
  const errorAt = (value) => Object.defineProperty(new Error('a'), 'stack', { value, enumerable: true })
  t.equal(differs(errorAt('here'), errorAt('there')), undefined, 'two stacks')
  t.end()
})
