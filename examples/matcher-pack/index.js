import { expect } from 'tapwright'

expect.extend({
  toBeAscending(list) {
    // An error fails the assertion behind `.not` too, which `pass: false` would not.
    if (!Array.isArray(list)) throw new TypeError('toBeAscending needs an array')
    const index = list.findIndex((item, place) => place > 0 && !(list[place - 1] <= item))
    if (index === -1) return { pass: true, message: 'the list is in ascending order' }
    return { pass: false, message: `${list[index]} at index ${index} comes after ${list[index - 1]}` }
  },
})
