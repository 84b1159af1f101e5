import { expect, test } from 'tapwright'
import './index.js'

test('passes', () => expect([1, 2, 2]).toBeAscending())

test('fails with the right message', () => {
  expect(() => expect([1, 3, 2]).toBeAscending()).toThrow('2 at index 2 comes after 3')
  expect(() => expect([1, 2]).not.toBeAscending()).toThrow('the list is in ascending order')
  expect(() => expect('321').not.toBeAscending()).toThrow('needs an array')
})
