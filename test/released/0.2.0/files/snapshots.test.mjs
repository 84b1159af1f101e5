import { assert, describe, expect, spy, test } from 'tapwright'

class Point {
  x = 1
}

const fail = () => {
  throw new TypeError('no such user')
}

describe('users', () => {
  test('have data of every kind', () => {
    expect({ name: 'Ada', born: new Date(0), big: 1n, none: undefined, list: [-0, /a/g] }).toMatchSnapshot()
    expect([new Map([['a', new Set([1])]]), new Point(), new Uint8Array(1), fail]).toMatchSnapshot()
  })

  test('count inline snapshots among their keys', () => {
    expect({ roles: ['admin'] }).toMatchInlineSnapshot(`
      {
        "roles": [
          "admin",
        ],
      }
    `)
    expect('a `b` ${c} \\ é\nsecond line').toMatchSnapshot()
    expect('a `b` ${c} \\ é').toMatchInlineSnapshot(`"a \`b\` \${c} \\ é"`)
  })

  test('have a hint and patterns', () => {
    expect({ id: Math.random(), name: 'Ada' }).toMatchSnapshot({ id: expect.any(Number) }, 'a hint')
    expect({ id: Math.random() }).toMatchInlineSnapshot({ id: expect.any(Number) }, `
      {
        "id": Any<Number>,
      }
    `)
  })

  test('may be missing', () => {
    expect(fail).toThrowErrorMatchingSnapshot()
    expect(fail).toThrowErrorMatchingInlineSnapshot(`[TypeError: no such user]`)
  })
})

test.each(['red', 'green'])('one name', (colour) => expect(colour).toMatchSnapshot())

assert('a spy prints its calls', () => {
  const double = spy((n) => 2 * n)
  double(2)
  return double
}).toMatchSnapshot()
