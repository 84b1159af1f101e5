const fs = require('node:fs')
const path = require('node:path')
const { read } = require('../../cli/support.js')
const { node, project } = require('../../support/programs.js')

const SNAP = '__snapshots__/test.js.snap'
const PRELUDE = `const { assert, describe, expect, spy, spyOn, test } = require('tapwright');`

/** A project with `source` as test.js, and the ways to run it, update it, and read and change its files. */
function suite(source, files = {}) {
  const cwd = project({ 'test.js': PRELUDE + source, ...files })
  return {
    cwd,
    run: (...args) => node(['test.js', ...args], { cwd }),
    update: (...args) => node(['test.js', '--update-snapshots', ...args], { cwd }),
    read: (name) => read(cwd, name),
    write: (name, text) => fs.writeFileSync(path.join(cwd, name), text),
  }
}

/** Tests that any of the three libraries can run, given `describe`, `test`, `expect` and `spy`. */
const PORTABLE = `
class Point { x = 1 }
describe('outer', () => describe('inner', () => {
  test('counts', () => {
    expect(1).toMatchSnapshot()
    expect({ a: [1, 'two\\n\\n  lines'] }).toMatchInlineSnapshot()
    for (let n = 3; n <= 10; n++) expect(n).toMatchSnapshot()
    expect('hinted').toMatchSnapshot('a hint')
  })
  test('odd \`name\` \\\\ \${x}\\nof two lines', () => {
    expect('a \`b\` \\\\ \${c} "d"\\r\\n').toMatchSnapshot()
    expect('a \`b\` \\\\ \${c}').toMatchInlineSnapshot()
  })
}))
test('values', () => {
  const called = spy((n) => n)
  called(1)
  expect([new Map([[1, new Set([2n])]]), new Point(), /a.b/, -0, new Date(0), called, spy(), () => {}]).toMatchSnapshot()
})
test('Properties', () => {
  const value = { id: 5, at: new Date(), inner: { text: 'abc', kept: 1, list: [1, 2] }, near: 1.01, part: { a: 1, b: 2 } }
  expect(value).toMatchSnapshot({
    id: expect.any(Number),
    at: expect.anything(),
    inner: { text: expect.stringMatching('b'), list: expect.arrayContaining([2]) },
    near: expect.closeTo(1, 1),
    part: expect.objectContaining({ a: 1 }),
  }, 'hint')
  expect({ text: 'abc' }).toMatchInlineSnapshot({ text: expect.not.stringContaining('x') })
})
test('_errors', async () => {
  const fail = () => { throw new TypeError('boom', { cause: new Error('why') }) }
  expect(fail).toThrowErrorMatchingSnapshot()
  expect(fail).toThrowErrorMatchingInlineSnapshot()
  await expect(Promise.reject(new Error('late'))).rejects.toThrowErrorMatchingSnapshot()
})
`

module.exports = { PORTABLE, PRELUDE, SNAP, suite }
