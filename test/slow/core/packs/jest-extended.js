const { expect, spy } = require('tapwright')

const [early, middle, late] = [1, 2, 3].map((day) => new Date(2030, 0, day))
const [first, second] = [spy(), spy()]
first('a')
second('b')
const twice = spy()
twice('a')
twice('a')
const ab = { a: 1, b: 2 }
const isOdd = (n) => n % 2 === 1
const counter = (...rest) => ({
  make() {
    let count = 0
    return { yes: () => count++, no: () => {}, args: [() => count, ...rest] }
  },
})
const settled = () => {
  const rejected = Promise.reject(new Error('no'))
  rejected.catch(() => {})
  return [Promise.resolve(), rejected]
}

module.exports = {
  pass: { yes: 1, args: ['always'] },
  fail: { no: 1, args: ['never'] },
  toBeAfter: { yes: late, no: early, args: [middle] },
  toBeAfterOrEqualTo: { yes: middle, no: early, args: [middle] },
  toBeArray: { yes: [], no: {} },
  toBeArrayOfSize: { yes: [1], no: [], args: [1] },
  toBeBefore: { yes: early, no: late, args: [middle] },
  toBeBeforeOrEqualTo: { yes: middle, no: late, args: [middle] },
  toBeBetween: { yes: middle, no: new Date(0), args: [early, late] },
  toBeBigInt: { yes: 1n, no: 1 },
  toBeBoolean: { yes: false, no: 0 },
  toBeDate: { yes: early, no: 0 },
  toBeDateString: { yes: '2030-01-01', no: 'soon' },
  toBeEmpty: { yes: {}, no: [1] },
  toBeEmptyObject: { yes: {}, no: ab },
  toBeEven: { yes: 2, no: 1 },
  toBeExtensible: { yes: {}, no: Object.freeze({}) },
  toBeFalse: { yes: false, no: 0 },
  toBeFinite: { yes: 1, no: Number.POSITIVE_INFINITY },
  toBeFrozen: { yes: Object.freeze({}), no: {} },
  toBeFunction: { yes: isOdd, no: 1 },
  // Its RegExp remembers where it last matched, until it next fails.
  toBeHexadecimal: { yes: '#abc', no: 'abc', reset: () => expect('').not.toBeHexadecimal() },
  toBeInteger: { yes: 1, no: 1.5 },
  toBeNaN: { yes: Number.NaN, no: 1 },
  toBeNegative: { yes: -1, no: 1 },
  toBeNil: { yes: null, no: 0 },
  toBeNumber: { yes: 1, no: '1' },
  toBeObject: { yes: {}, no: [] },
  toBeOdd: { yes: 1, no: 2 },
  toBeOneOf: { yes: 1, no: 3, args: [[1, 2]] },
  toBePositive: { yes: 1, no: -1 },
  toBeSealed: { yes: Object.seal({}), no: {} },
  toBeString: { yes: '', no: 1 },
  toBeSymbol: { yes: Symbol.iterator, no: 1 },
  toBeTrue: { yes: true, no: 1 },
  toBeValidDate: { yes: early, no: new Date('soon') },
  toBeWithin: { yes: 1, no: 3, args: [1, 3] },
  toBeInRange: { yes: [1, 2], no: [4], args: [1, 3] },
  toChange: counter(),
  toChangeBy: counter(1),
  toChangeTo: counter(1),
  toContainAllEntries: { yes: ab, no: { a: 1 }, args: [Object.entries(ab)] },
  toContainAllKeys: { yes: ab, no: { a: 1 }, args: [['a', 'b']] },
  toContainAllValues: { yes: ab, no: { a: 1 }, args: [[1, 2]] },
  toContainAnyEntries: { yes: ab, no: { c: 1 }, args: [[['a', 1]]] },
  toContainAnyKeys: { yes: ab, no: { c: 1 }, args: [['a', 'z']] },
  toContainAnyValues: { yes: ab, no: { c: 3 }, args: [[1, 9]] },
  toContainEntries: { yes: ab, no: { b: 2 }, args: [[['a', 1]]] },
  toContainEntry: { yes: ab, no: { a: 2 }, args: [['a', 1]] },
  toContainKey: { yes: ab, no: {}, args: ['a'] },
  toContainKeys: { yes: ab, no: { a: 1 }, args: [['a', 'b']] },
  toContainValue: { yes: ab, no: { a: 3 }, args: [1] },
  toContainValues: { yes: ab, no: { a: 1 }, args: [[1, 2]] },
  toEndWith: { yes: 'ab', no: 'ba', args: ['b'] },
  toEqualCaseInsensitive: { yes: 'AB', no: 'ac', args: ['ab'] },
  toEqualIgnoringWhitespace: { yes: 'a b', no: 'a c', args: ['ab'] },
  toHaveBeenCalledAfter: { yes: twice, no: first, args: [second] },
  toHaveBeenCalledBefore: { yes: first, no: twice, args: [second] },
  toHaveBeenCalledOnce: { yes: first, no: twice },
  toHaveBeenCalledExactlyOnceWith: { yes: first, no: twice, args: ['a'] },
  toInclude: { yes: 'abc', no: 'ac', args: ['b'] },
  toIncludeAllMembers: { yes: [1, 2, 3], no: [1], args: [[2, 1]] },
  toIncludeAllPartialMembers: { yes: [ab], no: [{ b: 2 }], args: [[{ a: 1 }]] },
  toIncludeSamePartialMembers: { yes: [ab], no: [ab, ab], args: [[{ a: 1 }]] },
  toIncludeAnyMembers: { yes: [1], no: [3], args: [[1, 2]] },
  toIncludeMultiple: { yes: 'abc', no: 'ab', args: [['a', 'c']] },
  toIncludeRepeated: { yes: 'aa', no: 'a', args: ['a', 2] },
  toIncludeSameMembers: { yes: [2, 1], no: [1], args: [[1, 2]] },
  toPartiallyContain: { yes: [ab], no: [{ a: 2 }], args: [{ a: 1 }] },
  toReject: { isAsync: true, make: () => ({ yes: settled()[1], no: settled()[0] }) },
  toResolve: { isAsync: true, make: () => ({ yes: settled()[0], no: settled()[1] }) },
  toSatisfy: { yes: 1, no: 2, args: [isOdd] },
  toSatisfyAll: { yes: [1, 3], no: [1, 2], args: [isOdd] },
  toSatisfyAny: { yes: [1, 2], no: [2], args: [isOdd] },
  toStartWith: { yes: 'ab', no: 'ba', args: ['a'] },
  toThrowWithMessage: { yes: () => BigInt(0.5), no: () => 1, args: [RangeError, /integer/] },
}
