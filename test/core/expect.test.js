// `expect` only throws, so these run right here, under tape.
const test = require('tape')
const { Expectation, expect, objectHaving, oneOf, valueOfType } = require('tapwright')

const foreign = require('node:vm').runInNewContext
const boom = () => {
  throw new TypeError('bad input')
}
class Point {
  x = 1
  get double() {
    return 2
  }
}

/** A matcher, a value and arguments that pass, then a value and arguments that fail. */
const MATCHERS = [
  ['toBe', [Number.NaN, Number.NaN], [0, -0]],
  ['toBe', [boom, boom], [{}, {}]],
  ['toBeCloseTo', [1.0049, 1], [1.0051, 1]],
  ['toBeCloseTo', [0.951, 1, 1], [0.949, 1, 1]],
  ['toHaveProperty', [{ a: undefined }, 'a', undefined], [{ a: 1 }, 'a', undefined]],
  ['toNotBe', [{}, {}], [1, 1]],
  ['toEqual', [[0], [-0]], [new Point(), { x: 1 }]],
  ['toNotEqual', [[1], [2]], [[1], [1]]],
  ['toStrictEqual', [{ a: [1] }, { a: [1] }], [[0], [-0]]],
  ['toMatchObject', [{ a: [{ b: 1, c: 2 }], d: 3 }, { a: [{ b: 1 }] }], [{ a: [1, 2] }, { a: [1] }]],
  ['toMatchObject', [new Point(), { double: 2 }], [{}, { a: undefined }]],
  ['toMatchObject', [{ at: new Date(1) }, { at: new Date(1) }], [{ at: new Date(1) }, { at: new Date(2) }]],
  ['toThrow', [boom, 'input'], [boom, RangeError]],
  ['toThrow', [() => foreign('null.x'), TypeError], [() => foreign('null.x'), RangeError]],
  ['toThrow', [boom, foreign('/bad/')], [boom, foreign('/good/')]],
  [
    'toContain',
    [
      {
        *[Symbol.iterator]() {
          for (let n = 0; ; n++) yield n
        },
      },
      3,
    ],
    [[], 3],
  ],
  ['toThrowError', [boom], [() => {}]],
  ['toNotThrow', [() => {}], [boom]],
  ['toHaveLength', [new Set([1]), 1], ['ab', 1]],
  ['toHaveProperty', [{ a: [{ b: [1] }] }, 'a[0].b', [1]], [{ a: { b: 1 } }, 'a.b', 2]],
  ['toHaveProperty', [{ 'a.b': undefined }, ['a.b']], [{ a: null }, 'a.b', undefined]],
  ['toContain', ['abc', 'b'], [[{}], {}]],
  ['toContain', [new Set([1]), 1], [[1], '1']],
  ['toContainEqual', [[{ a: 1 }], { a: 1 }], [[{ a: 1 }], { a: 2 }]],
  ['toMatch', ['abc', /b/g], ['abc', '.']],
  ['toBeCloseTo', [0.1 + 0.2, 0.3], [0.3, 0.301, 4]],
  ['toBeCloseTo', [Infinity, Infinity], [Infinity, -Infinity]],
  ['toBeInstanceOf', [new Point(), Point], [{}, Point]],
  ['toBeGreaterThan', [2n, 1], [1, 1]],
  ['toBeGreaterThanOrEqual', [1, 1], [Number.NaN, 1]],
  ['toBeLessThan', [1, 2], [1, 1]],
  ['toBeLessThanOrEqual', [1, 1], [2, 1]],
  ['toBeTruthy', ['a'], ['']],
  ['toBeFalsy', [0], [[]]],
  ['toBeNull', [null], [undefined]],
  ['toBeUndefined', [undefined], [null]],
  ['toBeDefined', [null], [undefined]],
  ['toBeNaN', [Number.NaN], ['a']],
]
const FAILED = { name: 'AssertionError' }

test('each matcher, plain, negated and nested', (t) => {
  for (const [name, [good, ...goodArgs], [bad, ...badArgs]] of MATCHERS) {
    t.doesNotThrow(() => {
      expect(good)[name](...goodArgs)
      expect(bad).not[name](...badArgs)
      expect([good, bad]).toEqual([expect[name](...goodArgs), expect.not[name](...badArgs)])
    }, `${name} passes`)
    t.throws(() => expect(bad)[name](...badArgs), FAILED, `${name} fails`)
    t.throws(() => expect(good).not[name](...goodArgs), FAILED, `not.${name} fails`)
  }
  t.end()
})

test('a value that a matcher cannot judge fails under .not too', (t) => {
  const calls = [
    () => expect(5).not.toThrow(),
    () => expect(undefined).not.toContain(1),
    () => expect(5).not.toMatch(/a/),
    () => expect(null).not.toHaveLength(1),
    () => expect(null).not.toHaveProperty('a'),
    () => expect('2').not.toBeLessThan(1),
    () => expect(undefined).not.toMatchObject({}),
    () => expect(1).not.toBeInstanceOf(undefined),
    () => expect(1).not.toEqual(),
    () => expect(1).resolves.not.toBe(2),
    () => valueOfType('array'),
    () => objectHaving(new Map([[1, 2]])),
  ]
  for (const call of calls) t.throws(call, /^TypeError: .*(needs|takes)/, String(call))
  t.end()
})

test('resolves and rejects', async (t) => {
  const outcome = (check) =>
    check.then(
      () => 'passed',
      (error) => error.message,
    )
  t.equal(await outcome(expect(Promise.resolve(1)).resolves.toBe(1)), 'passed')
  t.equal(await outcome(expect(Promise.resolve(1)).resolves.not.toThrow()), 'passed')
  t.equal(await outcome(expect(Promise.resolve(1)).resolves.not.toBe(1)), 'expected 1 not to be 1')
  t.equal(await outcome(expect(async () => boom()).rejects.toThrow(TypeError)), 'passed')
  t.equal(await outcome(expect(Promise.reject(undefined)).rejects.toThrow()), 'passed')
  t.match(await outcome(expect(Promise.resolve(1)).rejects.not.toBe(2)), /to reject, but it resolved to 1/)
  t.match(
    await outcome(expect(async () => boom()).resolves.not.toBe(2)),
    /rejected with TypeError: bad input/,
  )
})

test('expect(actual, expected) matches any object with just those properties', (t) => {
  t.doesNotThrow(() => expect([new Point()], [{ x: 1 }]))
  t.throws(() => expect({ x: 1, y: 2 }, { x: 1 }), /\.y: not expected, got 2/)
  t.throws(() => expect({ x: 1 }, new Point()), /prototypes differ/)
  t.throws(() => expect(new Map([[1, 2]]), {}), FAILED)
  t.throws(() => expect(1, undefined), /expected undefined, got 1/)
  t.throws(
    () =>
      expect({ header: { service: { name: 's1' } } }, { header: objectHaving({ service: { name: 'sf1' } }) }),
    { message: ".header.service.name: expected 'sf1', got 's1'" },
  )
  t.end()
})

test('patterns', (t) => {
  const small = new Expectation('lessThan', 10, (actual) => {
    if (actual >= 10) throw 'too big'
  })
  const patterns = [
    [small, 1, 10],
    [new Expectation('positive', undefined, (actual) => actual > 0), 1, 0],
    [objectHaving({}), new Point(), undefined],
    [objectHaving({ a: valueOfType('number') }), { a: 1, b: 2 }, { a: '1' }],
    [oneOf([1, { a: expect.anything() }]), { a: 0 }, { a: null }],
    [expect.any(Number), 1, '1'],
    [expect.any(Date), foreign('new Date()'), foreign('/a/')],
    [expect.objectContaining(new Error('a')), new Error('a'), new Error('b')],
    [expect.any(Object), [], null],
    [expect.any(Point), new Point(), { x: 1 }],
    [expect.stringMatching(/^a/), 'ab', 'ba'],
    [expect.stringContaining('.'), 'a.b', 'ab'],
    [expect.not.stringContaining('.'), 'ab', 'a.b'],
    [expect.objectContaining({ a: undefined }), { a: undefined, b: 1 }, {}],
    [expect.arrayContaining([2, { a: 1 }]), [{ a: 1 }, 1, 2], [2]],
    [expect.closeTo(0.3), 0.1 + 0.2, 0.31],
  ]
  for (const [pattern, good, bad] of patterns) {
    const wrap = (value) => ({ in: [new Map([['key', new Set([value])]])] })
    t.doesNotThrow(() => expect(wrap(good)).toStrictEqual(wrap(pattern)))
    t.throws(() => expect(wrap(bad)).toEqual(wrap(pattern)), FAILED)
  }
  t.throws(() => expect({ n: 12 }, { n: small }), { message: '.n: expected lessThan(10), got 12: too big' })
  t.throws(() => expect({}).toEqual({ a: expect.not.anything() }), /\.a: missing/)
  t.doesNotThrow(() => expect(new Set([1, 'a'])).toEqual(new Set([expect.anything(), expect.any(Number)])))
  t.throws(() => expect(1).not.toEqual(new Expectation('slow', 1, async () => {})), /slow is async/)
  t.end()
})

test('the error serves other runners', (t) => {
  try {
    expect({ a: 1 }).toEqual({ a: 2 })
  } catch (error) {
    t.deepEqual(
      [error.actual, error.expected, error.constructor.name],
      [{ a: 1 }, { a: 2 }, 'AssertionError'],
    )
    t.match(error.stack, /^AssertionError: \.a: expected 2, got 1\n {4}at .*expect\.test\.js/)
    t.end()
  }
})

test('an argument too many is an error', (t) => {
  t.throws(() => expect(1).toBe(1, 2), /toBe takes 1 argument after the value, but got 2/, 'toBe')
  t.end()
})
