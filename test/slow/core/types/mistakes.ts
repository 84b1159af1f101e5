// Each statement compiles without `tapwright/strict-types`. With it, it gets the error in the comment above it.
import { assert, type Check, expect, spy } from 'tapwright'
import { type Cart, cart, findUser, loadUser, NotFound, user } from './shop.js'

declare const t: Check
declare const maybe: number | undefined
const add = spy((left: number, right: number) => left + right)

// Error: 'string' is not assignable to parameter of type 'Expected<number>'
assert('text for a number', () => 500).equals('500')
// Error: 'di' does not exist in type
assert('a misspelt key', () => ({ id: 1 })).equals({ di: 1 })
// Error: 'cty' does not exist in type
assert('a misspelt key further in', () => user).equals({ ...user, address: { cty: 'Rome', zip: null } })
// Error: 'nme' does not exist in type
assert('beside a pattern', () => ({ id: 1, name: 'Ada' })).equals({ id: expect.any(Number), nme: 'Ada' })
// Error: Type 'number' is not assignable to type 'Expected<string>'
assert('in a list', () => cart.items).equals([expect.anything(), { name: 5, price: expect.any(Number) }])
// Error: 'nme' does not exist in type
expect(findUser('Ada')).toMatchObject({ id: expect.any(Number), nme: 'Ada' })
// Error: Property 'zip' is missing
assert('a missing key', () => user.address).equals({ city: 'Rome' })
// Error: Argument of type '{}' is not assignable
assert('no keys at all', () => user.address).equals({})
// Error: Type 'string' is not assignable to type 'Expected<number>'
assert('one wrong item', () => [1, 2]).equals([1, '2'])
// Error: Argument of type '"payed"' is not assignable
assert('outside a union', () => cart.status).not.equals('payed')
// Error: 'number' is not assignable to parameter of type 'Expected<User>'
assert('after a promise', () => loadUser(1)).eventually.equals(1)
// Error: 'string' is not assignable to parameter of type 'number | bigint'
assert('an operator', () => 5).is('<', '10')
// Error: WrongValue<{ matcher: "toHaveItems"; takes: Cart; got: string; }>
assert('a matcher for carts', () => 'text').toHaveItems(1)
// Error: takes: Cart; got: string
assert('the same as an operator', () => 'text').is('toHaveItems', 1)

// Error: Argument of type '"1"' is not assignable to parameter of type 'Identical<number>'
t('===', 1, '1')
// Error: Argument of type '"1"' is not assignable to parameter of type 'Identical<number>'
t('!==', 1, '1', 'with a message')
// Error: 'di' does not exist in type
t('{===}', { id: 1 }, { di: 1 })
// Error: 'string' is not assignable to parameter of type 'number | bigint'
t('<', 1, '2')
// Error: Argument of type 'number' is not assignable to parameter of type 'Callable'
t('throws', 5)
// Error: Argument of type 'string' is not assignable to parameter of type 'Cart'
t('!toHaveItems', 'text', 1)
// Error: 'string' is not assignable to parameter of type 'Expected<number>'
t('toHaveBeenCalledWith', add, 1, '2')

// Error: Argument of type '"1"' is not assignable to parameter of type 'Identical<number>'
expect(1).toBe('1')
// Error: Argument of type 'Expectation' is not assignable
expect(1).toBe(expect.any(Number))
// Error: is not assignable to parameter of type 'Expected<Promise<User>>'
expect(loadUser(1)).toEqual(user)
// Error: 'nicknam' does not exist in type
expect(findUser('Ada')).toEqual({ ...user, nicknam: 'A' })
// Error: 'nam' does not exist in type
expect(user).toMatchObject({ id: maybe, nam: 'Ada' })
// Error: Type 'string' is not assignable
expect(loadUser(1)).resolves.toMatchObject({ id: '1' })
// Error: 'di' does not exist in type
expect({ id: 1 }, { di: 1 })
// Error: Argument of type '"1"' is not assignable
expect([1, 2]).toContain('1')
// Error: Type 'Map<string, string>' is not assignable to type 'Map<string, number>'
expect(new Map([['a', 1]])).toEqual(new Map<string, string>())
// Error: WrongValue<{ matcher: "toMatch"; takes: string; got: number; }>
expect(5).toMatch('5')
// Error: WrongValue<{ matcher: "toThrow"; takes: Callable; got: User | undefined; }>
expect(findUser('nobody')).toThrow()
// Error: WrongValue<{ matcher: "toHaveItems"; takes: Cart; got: string; }>
expect('text').not.toHaveItems(1)
// Error: WrongValue<{ matcher: "toBeMultipleOf"; takes: number; got: Cart; }>
expect(cart).toBeMultipleOf(2)
// Error: WrongValue<{ matcher: "toBePaid"; takes: Cart; got: string; }>
expect
  .extend({ toBePaid: (received: Cart) => ({ pass: received.status === 'paid' }) })('text')
  .toBePaid()
// Error: Type 'PatternFor<Cart>' is not assignable to type 'Expected<string>'
expect(user).toEqual({ ...user, name: expect.toHaveItems(1) })
// Error: AsyncMatcherCannotBeNested<"toBeInStock">
expect({ cart }).toEqual({ cart: expect.toBeInStock() })

// Error: 'string' is not assignable to parameter of type 'Expected<number>'
expect(add).toHaveBeenCalledWith(1, '2')
// Error: Expected 2 arguments, but got 1
expect(add).toHaveBeenLastCalledWith(1)
// Error: 'string' is not assignable to parameter of type 'Expected<number>'
expect(add).toHaveBeenNthCalledWith(1, '1', 2)
// Error: 'string' is not assignable to parameter of type 'Expected<number>'
expect(add).toHaveReturnedWith('3')

// Error: Conversion of type 'Promise<NotFound>' to type 'Promise<string>' may be a mistake
void (assert('what was thrown', () => loadUser(0)).fails(NotFound) as Promise<string>)
