const test = require('tape')
const { bin, exec, isGreen, isRed, program } = require('../../support/programs.js')

const IMPORT = "const { checkCode, parseExpectations } = require('tapwright/code');"
const check = (...exercises) =>
  program(IMPORT + exercises.map((exercise) => `checkCode(${JSON.stringify(exercise)})`).join('\n'))
const rules = (...pairs) => pairs.map(([binding, inspection]) => ({ binding, inspection }))

test('each expectation is a point, worded for a learner', async (t) => {
  const run = await check({
    source: 'function double(n) { return twice(n) }',
    expectations: rules(
      ['double', 'Not:UsesLoop'],
      ['double', 'HasBinding'],
      ['double', 'HasArity:1'],
      ['*', 'DeclaresFunction:double'],
      ['Intransitive:double', 'Calls:~twi'],
      ['double', 'Not:Calls:^twice'],
      ['double', 'Returns'],
      ['*', 'Not:UsesPrint'],
    ),
  })
  isGreen(t, run)
  t.deepEqual(run.lines, [
    'ok double does not use a loop',
    'ok the solution declares double',
    'ok the solution declares a function with 1 parameter, named double',
    'ok the solution declares the function double',
    'ok double calls a function with "twi" in its name',
    'ok double does not call a function other than twice',
    'ok double returns a value',
    'ok the solution does not print anything',
  ])
})

test('a failure says what the source does instead, also in tap-difflet', async (t) => {
  const run = await check({
    source: 'function double(n) {\n  while (n);\n}',
    expectations: rules(
      ['double', 'Not:UsesLoop'],
      ['*', 'DeclaresFunction:double'],
      ['triple', 'Not:UsesIf'],
    ),
  })
  const messages = [
    'double uses a loop, on line 2',
    'the solution does not declare the function double: double on line 1 is a procedure with 1 parameter that returns no value',
    'the solution does not declare triple',
  ]
  t.deepEqual(
    run.failures.map(({ diag }) => diag.message),
    messages,
  )
  isRed(t, run, /test\.js:1:/)
  const { stdout } = await exec(process.execPath, [bin('tap-difflet')], { input: run.stdout })
  t.deepEqual(
    messages.filter((message) => !stdout.includes(message)),
    [],
  )
})

test('expectations may be YAML text or rules, and a language or a parser may be given', async (t) => {
  const run = await program(`${IMPORT}
    const yaml = 'expectations:\\n- inspection: Not:Calls:f'
    checkCode({ source: 'g()', expectations: yaml })
    checkCode({ source: 'f()', expectations: parseExpectations(yaml) })
    checkCode({ source: 'g = f 1', expectations: yaml, language: 'haskell' })
    checkCode({ source: '?', expectations: '- inspection: UsesIf', parser: { parse: () => ({ kind: 'if' }) } })
      .then(() => test('afterwards', () => {}))`)
  t.deepEqual(run.lines, [
    'ok the solution does not call f',
    'not ok the solution does not call f',
    'not ok the solution does not call f',
    'ok the solution uses an if',
    'ok afterwards',
  ])
  t.equal(run.failures[1].diag.message, 'the solution calls f, on line 1')
})

test('nothing passes that was not checked', async (t) => {
  const expectations = rules(['*', 'Not:UsesLoop'])
  const run = await check(
    { source: '// later\n;', expectations },
    { source: 'function (', expectations },
    { source: 'a', expectations: [] },
    { source: 'a', expectation: expectations },
    { source: 'a', expectations: rules(['*', 'Not:UsesLop'], ['*', 'Uses:a']) },
  )
  const causes = [
    /^the solution is empty$/,
    /^the source does not parse: Unexpected token on line 1, column 10$/,
    /there is nothing to check/,
    /unknown key 'expectation'/,
    /expectations\[0\]\.inspection: unknown inspection 'UsesLop'/,
  ]
  for (const [index, cause] of causes.entries()) t.match(`${run.points[index].diag?.message}`, cause)
  t.deepEqual(run.lines.slice(causes.length), ['ok the solution uses a'])
})
