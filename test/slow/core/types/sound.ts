// All of this compiles, with `tapwright/strict-types` and without it. Each `@ts-expect-error` must be needed in both.
import {
  assert,
  type Check,
  type Expectation,
  expect,
  objectHaving,
  oneOf,
  spy,
  spyOn,
  test,
} from 'tapwright'
import { type Cart, cart, findUser, loadUser, NotFound, type User, user } from './shop.js'

type Json = string | number | boolean | null | Json[] | { [key: string]: Json }
type Pairs = [number, Pairs] | null
interface Tree<Value> {
  value: Value
  parent?: Tree<Value>
  children: Tree<Value>[]
}
enum Colour {
  Red = 'red',
  Green = 'green',
}
declare function value<Type>(): Type

test('patterns stand at any depth', (t) => {
  const address = { city: expect.stringMatching(/^R/), zip: oneOf([null, '1']) }
  assert('nested', () => user).equals({ id: expect.any(Number), name: 'Ada', address })
  assert('whole', () => user).equals(objectHaving({ id: 1 }))
  t('{===}', cart.items, [expect.anything(), { name: 'Tea', price: expect.toBeMultipleOf(2) }])
  expect(new Map([['Ada', user]])).toEqual(new Map([['Ada', expect.anything()]]))
  expect(new Set([1])).toEqual(new Set([expect.any(Number)]))
  expect({ id: 1 }).toEqual({ id: { asymmetricMatch: (id: number) => id > 0 } })
  expect({ at: new Date() }).toEqual({ at: expect.any(Date) })
  expect({ ids: new Set([1]) }).toMatchObject({ ids: new Set([expect.any(Number)]) })
  expect(user).toMatchObject({ address: { city: expect.any(String) } })
  expect(user, { id: 1, name: expect.any(String), address })
})

test('unions', (t) => {
  expect(findUser('Ada')).toEqual(user)
  expect(findUser('nobody')).toEqual(undefined)
  expect(findUser('Ada')?.name).toMatch('A')
  expect(findUser('Ada')?.name).toContain('A')
  expect(value<string | number>()).toBeGreaterThan(1)
  expect(value<{ kind: 'a'; a: 1 } | { kind: 'b'; b: 2 }>()).toEqual({ kind: 'b', b: 2 })
  t('===', cart.status, 'paid')
  t('<', findUser('Ada')?.id, 2)
})

test('an expected value of a wider type', (t) => {
  expect(user).toEqual(findUser('Ada'))
  expect(user).toEqual(value<object>())
  expect(new NotFound()).toBe(value<Error>())
  expect(user).toEqual(value<Record<string, unknown>>())
  expect(user).toEqual(value<Partial<User>>())
  expect(user).toMatchObject({ id: findUser('Ada')?.id })
  expect(cart).toEqual({ status: value<string>(), items: [{ name: 'Tea', price: value<unknown>() }] })
  expect(value<[number, number]>()).toEqual(value<number[]>())
  assert('unknown', () => 1).equals(value<unknown>())
  t('===', cart.status, value<string>())
  t('===', 1, value<unknown>())
})

test('a value of unknown type', (t) => {
  assert('unknown', value<unknown>).equals({ id: 1 })
  assert('any', () => JSON.parse('1')).equals({ id: 1 })
  expect(value<unknown>()).toHaveItems(1)
  expect(value<unknown>()).toMatchObject({ id: 1 })
  expect(value<unknown>()).toHaveBeenCalledWith(1)
  expect(value<object>()).toEqual({ id: 1 })
  expect(value<object>()).toHaveItems(1)
  expect(value<object>()).toHaveLength(1)
  expect(value<Record<string, unknown>>()).toEqual({ id: 1 })
  expect(JSON.parse('[]')).toContain(1)
  expect(JSON.parse('[]')).toHaveBeenCalledWith(1)
  t('throws', value<unknown>())
  t('<', value<unknown>(), 1)
})

test('readonly data', () => {
  const frozen = { status: 'open', items: [{ name: 'Tea', price: 2 }] } as const
  expect(cart).toEqual(frozen)
  expect(frozen).toEqual(cart)
  expect(frozen).toHaveItems(1)
  expect(value<readonly number[]>()).toEqual([1, 2])
  expect(value<[string, number]>()).toEqual(['a', 1] as const)
  expect([1]).toEqual(value<readonly number[]>())
  expect(cart).toMatchObject({ items: value<readonly { name: string }[]>() })
  expect(cart).toEqual(value<{ status: 'open'; items: readonly Cart['items'][number][]; more: 1 }>())
  expect(value<ReadonlySet<number>>()).toEqual(new Set([1]))
})

test('promises', async () => {
  await expect(loadUser(1)).resolves.toEqual(user)
  await expect(() => loadUser(1)).resolves.not.toMatchObject({ id: 2 })
  await expect(loadUser(0)).rejects.toThrow(NotFound)
  await expect(loadUser(0)).rejects.toMatchObject({ status: 404 })
  const loaded: User = await assert('resolves with the value', () => loadUser(1)).equals(user)
  assert('the operation is what throws', () => loaded.id).toThrow()
  assert('as an operator too', () => loaded.id).is('throws', Error)
  assert('a predicate', () => loaded.id).fails((error) => error.code === 1)
})

test('literals, brands and enums', (t) => {
  t('!==', 3, 4)
  t('!==', user, null)
  expect(true).not.toBe(false)
  expect(Symbol.iterator).not.toBe(Symbol.asyncIterator)
  expect([1][5]).toBe(undefined)
  expect(value<string & { brand: 'Id' }>()).toBe('a1')
  expect({ price: value<number & { brand: 'Cents' }>() }).toEqual({ price: 5 })
  expect({ id: value<string & { brand: 'Id' }>(), at: new Date() }).toMatchObject({
    id: 'a1',
    at: new Date(),
  })
  expect(value<Colour>()).toBe('red')
  expect([]).toEqual([])
  expect([]).not.toContain(1)
})

test('a variable that a callback changes', (t) => {
  let status: Cart['status'] = 'open'
  let found: User | null = null
  value<(callback: () => void) => void>()(() => {
    status = 'paid'
    found = user
  })
  expect(status).toBe('paid')
  expect(found).toEqual(user)
  t('===', status, 'paid')
  t('toHaveLength', found, 1)
})

test('types that have no end', () => {
  expect(value<Json>()).toEqual({ list: [1, { deep: expect.anything() }] })
  expect(value<Pairs>()).toEqual([1, [2, null]])
  expect(value<Tree<number>>()).toEqual({ value: 1, children: [{ value: expect.anything(), children: [] }] })
  expect(value<Tree<number>>()).toEqual(value<Tree<number | undefined>>())
})

export function genericHelper<Item, Full extends Cart>(t: Check, item: Item, list: Item[], full: Full) {
  expect(item).toBe(item)
  expect(item).toEqual(item)
  expect(list).toEqual([item])
  expect(list).toContain(item)
  expect(list).toHaveLength(1)
  expect(full).toHaveItems(1)
  expect(full).toMatchObject({ status: 'open' })
  expect(item, item)
  assert('generic', () => item).equals(item)
  t('===', item, item)
  t('{===}', list, list)
  t('toHaveItems', full, 1)
}

test('spies', (t) => {
  const api = {
    save: (_user: User, _force?: boolean) => 1,
    parse: value<{ (text: string): 1; (bytes: number[], size: number): 2 }>(),
  }
  spyOn(api, 'save')
  expect(api.save).toHaveBeenCalledWith(user)
  expect(api.save).toHaveBeenNthCalledWith(1, expect.anything(), true)
  expect(api.save).toHaveBeenCalledWith(findUser('Ada'))
  expect(api.save).toHaveReturnedWith(1)
  expect(spyOn(api, 'parse')).toHaveBeenCalledWith('the first overload')
  expect(spy()).toHaveBeenCalledWith(1, 'a')
  expect(spy(() => 1)).toHaveBeenCalledWith('ignored')
  expect(spy(NotFound)).toHaveBeenCalledWith('gone')
  t('toHaveBeenCalledWith', api.save, user, true)
})

test('options before the body', { timeout: 50 }, (t) => t('===', 1, 1))
test.each([[1, 2]])('and a row', { skip: true }, ([left], t) => t('===', left, 1))

test('the forms of t', (t) => {
  t('==', 1, '1')
  t('{==}', [2], 2)
  t('<', new Date(), new Date(), 'message')
  t('!', 0, 'message')
  t('!!', 1, true, 'message')
  t('throws', () => {})
  t('throws', () => {}, 'message')
  t('throws', () => {}, null, 'message')
  t(
    'throws',
    () => {},
    (error) => error.code === 1,
  )
  t('toBeCloseTo', 1, 1, 'message')
  t('toBeCloseTo', 1, 1, 3, 'message')
  t('skip')
  t('skip', 1, 2, 'message')
  for (const operator of ['<', '<=', '!=='] as const) t(operator, 1, 2)
  // @ts-expect-error: there is no such operator
  t('=>', 1, 2)
  // @ts-expect-error: the reference is missing
  t('===', 1)
})

test('a matcher is typed by its implementation, in four styles', async (t) => {
  const same: Cart = await assert('on the queue', () => cart).toHaveItems(1)
  t('toHaveItems', same, 1, 'as an operator')
  expect(cart).not.toHaveItems(2)
  expect({ status: 'open', items: [] }).toHaveItems(0)
  expect({ cart }).toEqual({ cart: expect.toHaveItems(1) })
  expect([findUser('Ada')?.id]).toEqual([expect.not.toBeMultipleOf(2)])
  expect({ cart: value<unknown>() }).toMatchObject({ cart: expect.toHaveItems(1) satisfies Expectation })
  expect({ carts: [cart] }).toMatchObject({ carts: [expect.toHaveItems(1)] })
  assert('whole', () => cart).equals(expect.toHaveItems(1))
  expect(4).toBeMultipleOf(2)
  expect([1]).toBeSorted()
  t('toBeSorted', [1], 'down')
  await expect(cart).toBeInStock('north').then()
  await t('!toBeInStock', cart).then()
  // @ts-expect-error: the count is a number
  assert('on the queue', () => cart).toHaveItems('1')
  // @ts-expect-error: the count is a number
  t('toHaveItems', cart, '1')
  // @ts-expect-error: the count is missing
  expect(cart).toHaveItems()
  // @ts-expect-error: the count is a number
  expect.toHaveItems('1')
  // @ts-expect-error: `negated` is not the caller's
  expect(4).toBeMultipleOf(2, true)
  // @ts-expect-error: this matcher is not async
  expect(cart).toHaveItems(1).then()
})
