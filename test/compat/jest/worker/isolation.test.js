// Under --jest and --vitest a process runs file after file, and no file may be able to tell.
const test = require('tape')
const { PUT_BACK } = require('./leaks.js')
const { casesOf, leavesNoTrace } = require('./support.js')

test('under --jest, a worker puts back what files leave behind', (t) =>
  leavesNoTrace(t, 'jest', casesOf(PUT_BACK)))
