// How cases are read and reported. The engines and their limits are in running-solutions.test.js.
const test = require('tape')
const { tapwright } = require('../../../cli/support.js')
const { program } = require('../../../support/programs.js')
const { dedent } = require('../../../extensions/code/support.js')

const EXERCISE = `
  source: |
    const double = (n) => n * 2
    const settings = {
      run: 'fast',
    }
  expectations:
    - inspection: Declares:double
  test:
    - run: [1, 2].map(double)
      gives: [2, 4] # a comment
    - run: "a: " + 'b # c'
      gives: 'a: b # c'
    - run: !double(0) ? { a: 1 } : null
      gives: {
        a: 1, # a comment
      }

    - { run: double(0.5), gives: 1.0 }
    - run: |
        settings
          .run
      gives: &speed "fast"
    - run: double(-0)
      gives: -0 + 0
    - { run: settings.run, gives: *speed }
    - name: refuses nothing
      run: null.a
      fails: true
    - run: [double(1), double(2)]
      gives:
        - 2
        - 5
    - run: "4"
      gives: 4
    - run: double(1)
      fails: true
    - run: triple(1)
      fails: true
    - run: double(
      gives: 2
    - run: double(1)
    - run: double(1)
      give: 2
    - run: double(1)
      gives: 2
      fails: true
    - run: new (class {#n = 1 })()
      gives: {}
    - run: settings.missing()
      fails: true`

test('run and gives are read as they are written, and each case is a point', async (t) => {
  const text = `\ufeff${dedent(EXERCISE).replaceAll('\n', '\r\n')}`
  const run = await tapwright({ 'a.test.yml': text }, ['--isolation', 'none'])
  t.ok(run.whole, 'the document is whole')
  const expected = [
    ['the solution declares double'],
    ['[1, 2].map(double) gives [2, 4]'],
    [`"a: " + 'b # c' gives 'a: b # c'`],
    ['!double(0) ? { a: 1 } : null gives { a: 1, }'],
    ['double(0.5) gives 1.0'],
    ['settings .run gives "fast"'],
    ['double(-0) gives -0 + 0'],
    ['settings.run gives "fast"'],
    ['refuses nothing'],
    [
      '[double(1), double(2)] gives [(2), (5)]',
      29,
      /expected \[ 2, 5 \], got \[ 2, 4 \] \(\[1\]: expected 5, got 4\)$/,
    ],
    ['"4" gives 4', 33, /^"4": expected 4, got '4'$/],
    ['double(1) fails', 35, /^double\(1\): expected it to fail, got 2$/],
    ['triple(1) fails', 37, /^ReferenceError: triple is not defined$/],
    ['double( gives 2', 39, /^run is not an expression: Unexpected token$/],
    ['case 14 can be read', 41, /this case checks nothing/],
    ['case 15 can be read', 43, /unknown key 'give'/],
    ['case 16 can be read', 44, /keep gives or fails/],
    ['new (class {#n = 1 })() gives {}', 47, /expected/],
    ['settings.missing() fails', 49, /^TypeError: settings.missing is not a function$/],
  ]
  t.equal(run.points.length, expected.length, 'the number of points')
  for (const [index, [name, line, says = /^passes$/]] of expected.entries()) {
    const { diag, name: actual } = run.points[index] ?? {}
    t.equal(actual, name, `the name of ${name}`)
    t.match(diag?.message ?? 'passes', says, `the verdict on ${name}`)
    if (line) t.match(`${diag?.at}`, new RegExp(`a\\.test\\.yml:${line}:`), `the line of ${name}`)
  }
})

test('expectations do not inspect extra', async (t) => {
  const run = await program(`
    require('tapwright/code').checkCode({
      extra: 'function sum(list) { let total = 0; for (const n of list) total += n; return total }',
      source: 'const mean = (list) => sum(list) / list.length',
      expectations: [{ inspection: 'Not:Declares:sum' }, { binding: 'mean', inspection: 'Not:UsesLoop' }],
      test: { run: 'mean([1, 3])', gives: 2 },
    })`)
  t.deepEqual(
    run.points.map(({ ok }) => ok),
    [true, true, true],
  )
})

test('checkCode takes cases as data or as YAML, and passes nothing that did not run', async (t) => {
  const run = await program(`
    const { checkCode } = require('tapwright/code')
    const source = 'function double(n) { return n * 2 }'
    const one = { run: 'double(1)', gives: 2 }
    checkCode({ source, test: '- run: [1].map(double)\\n  gives: [2]' })
    checkCode({ source, test: [one, { run: 'double(1)', gives: [2] }] })
    checkCode({ source: ' ', test: one })
    checkCode({ source, test: [] })
    checkCode({ source, test: one, timeout: '2s' })
    checkCode({ source, test: one, parser: { parse() {} } })
    checkCode({ source, expectations: [{ inspection: 'Returns' }], timeout: 1 })`)
  const says = [
    /^passes$/,
    /^passes$/,
    /test\[1\]\.gives: gives must be text/,
    /^the solution is empty$/,
    /there is no case to run/,
    /write a number of milliseconds for timeout/,
    /only a known language can be run/,
    /timeout is for cases/,
  ]
  t.equal(run.points.length, says.length, 'the number of points')
  for (const [index, cause] of says.entries()) t.match(run.points[index].diag?.message ?? 'passes', cause)
})
