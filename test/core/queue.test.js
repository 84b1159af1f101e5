const test = require('tape')
const { isGreen, isRed, node, program, project } = require('../support/programs.js')

test('the first example prints exactly its document', async (t) => {
  const run = await program(`
    header('arithmetic')
    assert('1 + 1 = 2', () => 1 + 1).equals(2)
    assert('bad JSON', () => JSON.parse('{')).fails(SyntaxError)`)
  t.equal(
    run.stdout,
    'TAP version 13\n# arithmetic\nok 1 1 + 1 = 2\nok 2 bad JSON\n1..2\n# tests 2\n# pass  2\n# ok\n',
  )
  t.equal(run.stderr, '')
  t.equal(run.code, 0)
})

test('importing prints nothing and takes over nothing', async (t) => {
  const cwd = project({
    'test.js': `const look = () => [process.stdout.write, process.stdout._write, process.emit, process.exit,
        require('fs').writeSync, process.listenerCount('uncaughtException'), process.listenerCount('unhandledRejection')]
      const before = look()
      const { expect, test } = require('tapwright')
      test.timeout = 5
      expect(look()).toEqual(before)
      console.log('plain')
      process.exit(3)`,
  })
  const run = await node(['test.js'], { cwd })
  t.deepEqual([run.stdout, run.stderr, run.code], ['plain\n', '', 3])
})

test('each check of assert passes and fails when it should', async (t) => {
  const boom = "() => { throw Object.assign(new RangeError('too far'), { code: 7 }) }"
  const checks = [
    ['() => [1]', 'equals([1])', 'equals([2])'],
    ['async () => 1', 'not.equals(2)', 'not.equals(1)'],
    ['() => 1', 'succeeds()', 'fails()'],
    ['() => 1', 'not.fails()', 'not.succeeds()'],
    ['() => () => { throw 1 }', 'toThrow()', 'fails()'],
    [boom, 'fails()', 'succeeds()'],
    [boom, 'not.succeeds()', 'not.equals(1)'],
    [`async ${boom}`, 'fails(RangeError)', 'fails(TypeError)'],
    [boom, 'fails(/far$/g)', 'fails(/near/)'],
    [boom, "fails('too')", "fails('near')"],
    [boom, 'fails((error) => error.code === 7)', 'fails((error) => error.code === 8)'],
    [boom, 'fails(Error)', 'fails(async () => true)'],
    [boom, 'fails(Object)', 'fails(String)'],
    [boom, 'fails({ code: 7, message: /far/ })', 'fails({ code: 7, name: "TypeError" })'],
    [boom, "fails(new RangeError('too far'))", "fails(new TypeError('too far'))"],
    [boom, 'toThrow(RangeError)', 'toNotThrow()'],
    ['() => 1', "is('<', 2)", "is('>', 2)"],
    ['() => 0', "is('!')", "not.is('!')"],
    ['() => [1]', "is('!toHaveLength', 2)", "is('=>', 2)"],
    ['async () => "abc"', "toMatch('b')", "not.toMatch('b')"],
    ['() => undefined', 'equals(undefined)', 'equals()'],
  ]
  const lines = checks.flatMap(([fn, ...both], row) =>
    both.map((check) => `assert('${row}', ${fn}).${check}`),
  )
  const run = await program(lines.join('\n'))
  t.deepEqual(
    run.lines,
    checks.flatMap((_, row) => [`ok ${row}`, `not ok ${row}`]),
  )
  t.deepEqual(
    run.failures.map(({ diag }) => Number(/test\.js:(\d+)/.exec(diag.at)[1]) % 2),
    checks.map(() => 0),
    'at its own line',
  )
})

test('a check resolves with the value, and never rejects', async (t) => {
  const run = await program(
    `const check = assert('value', async () => 5).equals(6)
    console.log(check instanceof Promise, await check)
    console.log(await assert('thrown', () => { throw 'text' }).fails())
    console.log(await assert('broken', () => { throw 'text' }).succeeds())
    console.log(await assert('a promise is thrown', () => { throw Object.assign(Promise.resolve(), { then: (_, no) => no() }) }).fails())
    console.log(await assert.skip('skipped', () => 1).equals(1))
    console.log(await queue(async () => 'job'))`,
    { esm: true },
  )
  t.deepEqual(run.logs, ['true 5', 'text', 'undefined', 'undefined', 'undefined', 'job'])
  t.deepEqual(run.lines, [
    'not ok value',
    'ok thrown',
    'not ok broken',
    'ok a promise is thrown',
    'skip skipped',
  ])
})

test('everything runs in the order declared, awaited or not', async (t) => {
  const run = await program(`
    const slow = (text, ms) => () => new Promise((resolve) => setTimeout(resolve, ms)).then(() => console.log(text))
    let id
    queue(slow('set up', 30))
    header('first')
    assert('a', slow('a', 20)).succeeds()
    test('b', slow('b', 10))
    header('second')
    assert('make', () => 7).succeeds().then((value) => { id = value })
    assert('use', () => id).equals(7)
    queue(slow('clean up', 0))`)
  const body =
    '# test.js\n| set up\n# first\n| a\nok 1 a\n| b\nok 2 b\n# second\nok 3 make\nok 4 use\n| clean up\n'
  t.ok(run.stdout.includes(body), 'in order')
  isGreen(t, run)
})

test('one assert takes one check', async (t) => {
  isRed(
    t,
    await program("const a = assert('a', () => 1); a.equals(1); a.equals(2)"),
    /already has the check equals/,
  )
})

test('a run without tests is one skipped point', async (t) => {
  const run = await program("header('empty')")
  t.deepEqual(run.lines, ['skip no tests were declared'])
  isGreen(t, run)
})
