const test = require('tape')
const { runGrouped } = require('../support/cases.js')

const SHORT = 'test.timeout = 150;'
const LONG = 'test.timeout = 20000;'

test('.eventually repeats until the check passes, or shows the last mismatch', (t) =>
  runGrouped(t, [
    {
      source: `${LONG} let n = 0; assert('a', () => ++n).eventually.equals(4); assert('stops', () => n).equals(4)`,
    },
    { source: `${LONG} let n = 0; assert('a', async () => n++).eventually.not.toBeLessThan(2)` },
    { source: `${LONG} let n = 0; assert('a', () => n++).not.eventually.is('<', 2)` },
    {
      source: `${LONG} let list; queue(() => void setTimeout(() => { list = [1] }, 20)); assert('a', () => list.at(0)).eventually.toBe(1)`,
    },
    {
      source: `${LONG} let n = 0; assert('a', () => { if (++n > 2) throw new RangeError() }).eventually.fails(RangeError)`,
    },
    {
      source: `${SHORT} let n = 0; assert('a', () => ({ state: n++ ? 'busy' : 'new' })).eventually.equals({ state: 'done' })`,
      cause:
        /still failing after 150 ms and \d+ attempts?: \.state: expected 'done', got '(?:busy|new)'\n.*test.js:\d/,
    },
    {
      source: `${SHORT} assert('a', () => JSON.parse('{')).eventually.succeeds()`,
      cause: /still failing.*SyntaxError/,
    },
    {
      source: `${SHORT} assert('a', () => sleep(400)).eventually.succeeds()`,
      cause: /a promise never settled/,
    },
    { source: `${LONG} assert('a', () => 1).eventually.equals()`, cause: /equals takes 1 argument/ },
  ]))
