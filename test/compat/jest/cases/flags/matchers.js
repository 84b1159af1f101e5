// Checks whose verdict depends on the tool or on its version. They use the globals, so any of them can run this file.
const mocker = typeof vi === 'undefined' ? jest : vi

class NotFound extends Error {}
const coded = (code) => Object.assign(new Error('lost'), { code })
const causedBy = (cause) => new Error('lost', { cause })
const throwing = (value) => () => {
  throw value
}
const calledWith = (...args) => {
  const spy = mocker.fn()
  spy(...args)
  return spy
}

describe('errors', () => {
  test('with another code', () => expect(coded(1)).toEqual(coded(2)))
  test('of another class', () => expect(new NotFound('lost')).toEqual(new Error('lost')))
  test('with another name', () => expect(new TypeError('lost')).toEqual(new Error('lost')))
  test('with another cause', () => expect(causedBy(1)).toEqual(causedBy(2)))
  test('with more fields than a subset', () => expect(coded(1)).toMatchObject(new Error('lost')))
  test('of another class, as arguments', () => {
    expect(calledWith(new NotFound('lost'))).toHaveBeenCalledWith(new Error('lost'))
  })
})

describe('toThrow', () => {
  const throws = (thrown, expected) => () => expect(throwing(thrown)).toThrow(expected)
  test('with a subclass', throws(new NotFound('lost'), new Error('lost')))
  test('with a base class', throws(new Error('lost'), new NotFound('lost')))
  test('with another code thrown', throws(coded(1), coded(2)))
  test('with the same cause', throws(causedBy(new Error('a')), causedBy(new Error('a'))))
  test('with a cause that has another message', throws(causedBy(new Error('a')), causedBy(new Error('b'))))
  test('with a cause that has another code', throws(causedBy(coded(1)), causedBy(coded(2))))
  test('with a cause that is another number', throws(causedBy(1), causedBy(2)))
  test('with a cause that is not expected', throws(causedBy(coded(1)), new Error('lost')))
  test('with the class of a thrown text', throws('lost', String))
  test('with an empty text', throws(new Error('lost'), ''))
  test('with a text that is only in a property', throws({ code: 'lost' }, 'lost'))
  test('with another object that has no message', throws({ code: 1 }, { code: 2 }))
  test('on a promise that resolves to an error', () => expect(Promise.resolve(coded(1))).resolves.toThrow())
  test('on a function that throws before it has a promise', () =>
    expect(throwing(coded(1))).rejects.toThrow())
})

describe('values', () => {
  test('a longer array', () => expect([1, undefined]).toEqual([1]))
  test('two invalid dates', () => expect(new Date(Number.NaN)).toEqual(new Date(Number.NaN)))
  test('a Buffer and a Uint8Array', () => expect(Buffer.from('a')).toEqual(new Uint8Array([97])))
  test('a pattern for an absent key', () => expect({}).toEqual({ a: expect.not.stringContaining('a') }))
  test('objectContaining on an array', () => expect([1]).toEqual(expect.objectContaining({ 0: 1 })))
  test('a key that every object has', () => expect({}).toMatchObject({ constructor: Object }))
  test('a hidden property', () => expect(Object.defineProperty({}, 'a', { value: 1 })).toEqual({ a: 1 }))
  test('a subclass of Array', () => expect(new (class List extends Array {})()).toStrictEqual([]))
  test('a key with a dot', () => expect({ 'a.b': 1 }).toHaveProperty('a.b'))
  test('a path that is a number', () => expect([1]).toHaveProperty(0))
  test('a size for a length', () => expect({ size: 1 }).toHaveLength(1))
  test('an old name of a matcher', () => expect(calledWith(1)).toBeCalledWith(1))
  test('a custom matcher whose pass is only truthy', () => {
    expect.extend({ toHaveDigit: (text) => ({ pass: text.match(/\d/), message: () => 'no digit' }) })
    expect('a1').toHaveDigit()
  })
  test('an async check that is not awaited', () => {
    expect(Promise.resolve(1)).resolves.toBe(1)
  })
})

describe('inline snapshots', () => {
  test('a text with escaped quotes', () => expect('say "a"').toMatchInlineSnapshot(`"say \\"a\\""`))
  test('a spy that is called spy', () => expect(mocker.fn()).toMatchInlineSnapshot('[MockFunction spy]'))
  test('an error without its cause', () => {
    expect(throwing(causedBy(coded(1)))).toThrowErrorMatchingInlineSnapshot('"lost"')
  })
  test('one behind not', () => expect(1).not.toMatchInlineSnapshot('2'))
  test('a mismatch that is caught', () => {
    try {
      expect(1).toMatchInlineSnapshot('2')
    } catch {}
  })
})

describe('spies', () => {
  const counter = () => ({ next: () => 1 })

  test('a reset keeps the first implementation', () => {
    const spy = mocker.fn(() => 1)
    mocker.resetAllMocks()
    expect(spy()).toBe(1)
  })
  test('a reset and then a restore keep it', () => {
    const spy = mocker.fn(() => 1)
    mocker.resetAllMocks()
    mocker.restoreAllMocks()
    expect(spy()).toBe(1)
  })
  test('restoring all keeps a return value', () => {
    const spy = mocker.fn().mockReturnValue(1)
    mocker.restoreAllMocks()
    expect(spy()).toBe(1)
  })
  test('an absent implementation calls the method', () => {
    const object = counter()
    mocker.spyOn(object, 'next').mockImplementation()
    expect(object.next()).toBe(1)
  })
  test('spying again keeps the calls', () => {
    const object = counter()
    mocker.spyOn(object, 'next')
    object.next()
    expect(mocker.spyOn(object, 'next')).toHaveBeenCalled()
  })
  test('an arrow function answers new', () => {
    const Counter = mocker.fn(counter)
    expect(new Counter().next()).toBe(1)
  })

  const listener = mocker.fn()
  test('one test calls a spy', () => void listener())
  test('the next test sees that call', () => expect(listener).toHaveBeenCalled())
})

describe('timers', () => {
  afterEach(() => {
    mocker.useRealTimers()
  })

  test('the time can be set without fake timers', () => {
    mocker.setSystemTime(5)
    expect(Date.now()).toBe(5)
  })
  test('performance.now is faked', () => {
    mocker.useFakeTimers()
    const start = performance.now()
    mocker.advanceTimersByTime(60_000)
    expect(performance.now() - start).toBe(60_000)
  })
  test('clearing the timers keeps the time', () => {
    mocker.useFakeTimers()
    mocker.setSystemTime(5)
    mocker.clearAllTimers()
    expect(Date.now()).toBe(5)
  })
})
