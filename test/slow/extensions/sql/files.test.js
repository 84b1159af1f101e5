const fs = require('node:fs')
const path = require('node:path')
const test = require('tape')
const { ROOT, isGreen, isRed, node, project } = require('../../../support/programs.js')
const { MAIN, tapwright } = require('../../../cli/support.js')

const together = (files) => tapwright(files, ['--isolation', 'none'])

const SQL = `extra: CREATE TABLE ríos (año)
content: |
  SELECT año || '
  ' = 'Paraná' || char(10) AS sí FROM ríos
test:
  type: dataset
  seed: INSERT INTO ríos VALUES ('Paraná')
  expected: |
    SÍ
    1
`
const CODE = 'source: const año = 1\nexpectations:\n  - inspection: Declares:año\n'
const CASE = 'content: SELECT 1 AS n\ntest:\n'

test('the examples pass through the command', async (t) => {
  const files = ['sql', 'code'].flatMap((area) =>
    fs
      .readdirSync(path.join(ROOT, 'examples', area))
      // The others are the solutions that the exercise files name.
      .filter((name) => !['double.js', 'long-rivers.sql', 'size.hs'].includes(name))
      .map((name) => `examples/${area}/${name}`),
  )
  const run = await node([MAIN, '--strict-checks', '--isolation', 'none', ...files], { cwd: ROOT })
  isGreen(t, run)
  t.equal(run.points.length, 22)
})

test('a file reads the same however it was saved', async (t) => {
  const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le')
  const ways = {
    clean: (text) => text,
    bom: (text) => `\ufeff${text}`,
    crlf: (text) => text.replaceAll('\n', '\r\n'),
    utf16le: (text) => utf16(text.replaceAll('\n', '\r\n')),
    utf16be: (text) => utf16(text).swap16(),
  }
  const files = Object.entries(ways).flatMap(([way, save]) => [
    [`${way}/sql.test.yml`, save(SQL)],
    [`${way}/code.test.yaml`, save(CODE)],
    [
      `${way}/parts.test.yml`,
      save(SQL.replace(/^[\s\S]*?(?=test:)/, 'extra_file: a.sql\ncontent_file: ñ.sql\n')),
    ],
    [`${way}/a.sql`, save('CREATE TABLE ríos (año)')],
    [`${way}/ñ.sql`, save("SELECT año || '\n' = 'Paraná' || char(10) AS sí FROM ríos")],
    [`${way}/source.test.yml`, save(CODE.replace(/.*/, 'source_file: a.js'))],
    [`${way}/a.js`, save('const año = 1\n')],
  ])
  const run = await together(Object.fromEntries(files))
  isGreen(t, run)
  t.equal(run.points.length, 20)
})

test('a failure points at the line of its case', async (t) => {
  const run = await node([MAIN, '--isolation', 'none'], {
    cwd: project({
      'a.test.yml': `${CASE}  - &one { type: dataset, expected: "n\\n1" }\n  - <<: *one\n    expected: n\n`,
      'b.test.yml': `${CODE}  - inspection: UsesIf\n`,
    }),
  })
  isRed(t, run, /1 row not expected/)
  t.equal(run.points.length, 4)
  t.deepEqual(
    run.failures.map(({ diag }) => diag.at),
    ['<anonymous> (a.test.yml:4:1)', '<anonymous> (b.test.yml:4:1)'],
  )
})

test('a bad file gets its name, the line and what to write', async (t) => {
  const bomb = Array.from({ length: 9 }, (_, n) => `k${n + 1}: &k${n + 1} [${Array(9).fill(`*k${n}`)}]`).join(
    '\n',
  )
  const mistakes = [
    {
      text: 'content: SELECT 1\ntest: >\n  - { type: display, query: SELECT 1 } # one\n  - { type: query }',
      cause: /:2: YAML joins.*"test: \|"/,
    },
    {
      text: `content: >\n  SELECT 1 AS n -- one\n  WHERE 0\ntest: { type: dataset, expected: n }`,
      cause: /:1: YAML joins.*"content: \|"/,
    },
    {
      text: `extra: -- a table\n  CREATE TABLE t (n)\n${CASE}  type: display`,
      cause: /:1: YAML joins.*"extra: \|"/,
    },
    { text: `${CODE}language: cobol`, cause: /:4: unknown language 'cobol': write one of javascript, / },
    { text: `${CASE}${'\n'.repeat(500_000)}`, cause: /: the YAML is over the limit of 500,000 lines/ },
    { text: `${CASE}  [${'1, '.repeat(170_000)}]`, cause: /: the YAML is over the limit of 500,000 tokens/ },
    {
      text: `content: "${'a'.repeat(4_000_001)}"`,
      cause: /: the YAML is over the limit of 4,000,000 characters in double/,
    },
    { text: `${CASE}  - type: qeury`, cause: /:3: unknown type 'qeury': write "type:" with one of query/ },
    {
      text: `${CASE}  type: query\n  expectd: SELECT 1`,
      cause: /:4: unknown key 'expectd': a query case has the keys .*expected/,
    },
    {
      text: `${CASE}  type: dataset\n  expected: |\n    a|b\n\n    1|2\n    3`,
      cause: /:8: this row has 1 cell, but the header has 2: write/,
    },
    {
      text: 'content: SELECT 1\ntest: |\n  type: dataset\n  expected: |\n    a\n    1|2',
      cause: /:6: this row has 2 cells/,
    },
    {
      text: `${CASE}  type: dataset\n  expected: >\n    a\n    1\n`,
      cause: /:4: YAML joins these lines into one: write "expected: \|"/,
    },
    { text: `${SQL}contents: x`, cause: /:11: unknown key 'contents': an SQL exercise has the keys extra, / },
    { text: `${SQL}source: x`, cause: /:11: unknown key 'source'/ },
    { text: `${SQL}content_file: x.sql`, cause: /:11: content and content_file mean the same/ },
    { text: `${SQL}timeout: soon`, cause: /:11: write a number of milliseconds/ },
    { text: `${SQL}---\n${SQL}`, cause: /:11: .*keep one exercise in a file/ },
    { text: 'content: SELECT 1\n', cause: /:1: there is no case to run/ },
    { text: 'content: SELECT 1\ntest:\n\t- type: query', cause: /:3: this is not valid YAML/ },
    {
      text: '\nsource_file: gone.js\nexpectations: []',
      cause: /:2: cannot read source_file. gone\.js: no such file/,
    },
    { text: `${CODE}    binding: a b`, cause: /:4: 'a b' is no binding: write/ },
    {
      text: 'source: a\nexpectations:\n- binding: a\n  inspection: UsesLop',
      cause: /:4: unknown inspection 'UsesLop': write one of/,
    },
    { text: 'source: { a }\nexpectations: []', cause: /:1: source must be text.*write "source: \|"/ },
    {
      text: 'type: query\nexpected: SELECT 1',
      cause: /:1: this is not an exercise: write the keys extra, content and test/,
    },
    { text: 'source:\u00a0a\nexpectations: []', cause: /:1: .*replace the no-break space/ },
    { text: '', cause: /: this is not an exercise/ },
    { text: `k0: &k0 x\n${bomb}`, cause: /: this is not valid YAML. Excessive alias count/ },
    { text: Buffer.from(SQL, 'latin1'), cause: /:1: this is not valid UTF-8: save the file as UTF-8/ },
    { text: Buffer.alloc(2 ** 24 + 1, '#'), cause: /: the file has 16777217 bytes, and the limit is 16 MB/ },
  ]
  const files = Object.fromEntries(mistakes.map(({ text }, index) => [`bad${index}.test.yml`, text]))
  const run = await together({ ...files, 'good.test.yml': SQL })
  for (const [index, { cause }] of mistakes.entries()) {
    const failure = run.failures.find(({ diag }) => diag.message.includes(`bad${index}.test.yml`))
    t.match(`${failure?.diag.message}`, cause, `${cause}`)
  }
  t.equal(run.failures.length, mistakes.length)
  t.ok(run.whole && run.lines.at(-1).startsWith('ok case 1'), 'the good file still runs')
})

test('each kind of exercise loads only what it needs', async (t) => {
  const probe = `process.on('exit', () => console.error(Object.keys(require.cache).join('\\n')))`
  const cwd = project({ 'probe.js': probe, 'sql.test.yml': SQL, 'code.test.yml': CODE })
  const loaded = async (file) => {
    const { stderr } = await node(['--require', './probe.js', MAIN, '--isolation', 'none', file], { cwd })
    return ['sql', 'code'].filter((area) =>
      stderr.includes(path.join('dist', 'extensions', area, 'check.js')),
    )
  }
  t.deepEqual([await loaded('sql.test.yml'), await loaded('code.test.yml')], [['sql'], ['code']])
})
