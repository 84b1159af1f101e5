// What failures look like. Try `node examples/failing.js | npx tap-difflet`.
const { assert, expect, header, test } = require('tapwright')

header('users')
assert('loads the user', () => ({ name: 'Ada', age: 37 })).equals({ name: 'Ada', age: 36 })
assert('saves the user', () => {
  throw new Error('cannot save', { cause: new Error('the disk is full') })
}).succeeds()

test('limits', (t) => {
  t('<', 12, 10, 'a name is short')
})
test('writes a letter', () => {
  expect('Dear Ada,\nwelcome.').toBe('Dear Ada,\nWelcome.')
})
