import { expect, type MatcherDefinitions, type MatchersOf } from 'tapwright'

const matchers = {
  /** Passes if no item of an array is less than the one before it. */
  toBeAscending(list: readonly (number | string)[]) {
    // An error fails the assertion behind `.not` too, which `pass: false` would not.
    if (!Array.isArray(list)) throw new TypeError('toBeAscending needs an array')
    const index = list.findIndex((item, place) => place > 0 && !(list[place - 1] <= item))
    if (index === -1) return { pass: true, message: 'the list is in ascending order' }
    return { pass: false, message: `${list[index]} at index ${index} comes after ${list[index - 1]}` }
  },
} satisfies MatcherDefinitions

expect.extend(matchers)

declare module 'tapwright' {
  interface Matchers<R> extends MatchersOf<typeof matchers, R> {}
}
