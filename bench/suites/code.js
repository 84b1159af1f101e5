// How the time for rules with a binding grows with the program. Linear time gives at most 10 x, and quadratic 100 x.
const { project } = require('../../test/support/programs.js')
const { race, ratio } = require('../race.js')

/** Each function calls the next, so the first one's rule covers the whole program. */
const PROGRAM = `const { checkCode } = require('tapwright/code')
const { COUNT, LANGUAGE } = process.env
const declare = {
  javascript: (n) => \`function f\${n}(x) { return f\${n + 1}(x) }\`,
  haskell: (n) => \`f\${n} x = f\${n + 1} x\`,
  prolog: (n) => \`f\${n}(X) :- f\${n + 1}(X).\`,
}[LANGUAGE]
const inspections = (n) => ['Not:UsesIf', 'HasBinding', 'Uses:f' + (n + 1), 'Not:Uses:g' + n, 'Uses:f' + COUNT]
const numbers = Array.from({ length: COUNT }, (_, n) => n)
checkCode({
  source: numbers.map(declare).join('\\n'),
  language: LANGUAGE,
  expectations: numbers.map((n) => ({ binding: 'f' + n, inspection: inspections(n)[n % 5] })),
})`

module.exports = async function* code() {
  const cwd = project({ 'check.js': PROGRAM })
  for (const [name, LANGUAGE] of Object.entries({
    JavaScript: 'javascript',
    Haskell: 'haskell',
    Prolog: 'prolog',
  })) {
    const entrant = (COUNT) => ({
      args: ['check.js'],
      env: { COUNT, LANGUAGE },
      ends: new RegExp(`# pass {2}${COUNT}\\n`),
    })
    const times = await race({ small: entrant('1000'), large: entrant('10000') }, { cwd, rounds: 3 })
    yield ratio(`10,000 functions in ${name} with a rule each, against 1,000`, times, 'large', 'small', 10)
  }
}
