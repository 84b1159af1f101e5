// Values and matchers for the programs beside this file, which are compiled and never run.
import {
  Expect,
  expect,
  type MatcherDefinitions,
  type MatchersOf,
  type SelfInvertingMatchersOf,
} from 'tapwright'

export interface Cart {
  status: 'open' | 'paid'
  items: { name: string; price: number }[]
}

export interface User {
  id: number
  name: string
  nickname?: string
  address: { city: string; zip: string | null }
}

export class NotFound extends Error {
  status = 404
}

export declare const cart: Cart
export declare const user: User
export declare function loadUser(id: number): Promise<User>
export declare function findUser(name: string): User | undefined

const matchers = {
  toHaveItems(received: Cart, count: number) {
    return { pass: received.items.length === count, message: this.utils.printReceived(received) }
  },
  async toBeInStock(received: Cart, warehouse?: string) {
    expect(received).toHaveProperty('items')
    return { pass: warehouse !== 'closed' }
  },
} satisfies MatcherDefinitions

function toBeMultipleOf(value: number, base: number, negated = false) {
  return { pass: (value % base === 0) !== negated }
}

function toBeSorted(list: number[], order?: 'up' | 'down', negated = false) {
  return { pass: (list.length < 2 || order === 'up') !== negated }
}

expect.extend(matchers)
Expect.addMatcher(toBeMultipleOf)
Expect.addMatcher(toBeSorted, { optional: 1 })

declare module 'tapwright' {
  interface Matchers<R>
    extends MatchersOf<typeof matchers, R>,
      SelfInvertingMatchersOf<{ toBeMultipleOf: typeof toBeMultipleOf; toBeSorted: typeof toBeSorted }, R> {}
}
