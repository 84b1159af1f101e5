const { describe, expect, test } = require('tapwright/jest')

const fail = () => {
  throw new Error('boom')
}

describe('a file with the header of Jest', () => {
  test('joins names by spaces', () => expect({ list: [1] }).toMatchSnapshot())
  test('has a hint', () => expect('Ada').toMatchSnapshot('the hint'))
  test('stores the message of an error', () => expect(fail).toThrowErrorMatchingSnapshot())
})
