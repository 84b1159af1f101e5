const { assert, header } = require('tapwright')
const { addInspection, checkCode } = require('tapwright/code')

const source = `
function factorial(n) {
  // No need for a while loop here.
  return n < 2 ? 1 : n * factorial(n - 1)
}`

addInspection('UsesOneIf', (nodes) => nodes.filter((node) => node.kind === 'if').length === 1)

header('factorial')

checkCode({
  source,
  expectations: [
    { inspection: 'DeclaresRecursively:factorial' },
    { binding: 'factorial', inspection: 'Not:UsesLoop' },
    { binding: 'factorial', inspection: 'UsesOneIf' },
  ],
})

assert('it leaves printing to its caller', () => source).toPassInspection('Not:UsesPrint', 'factorial')
