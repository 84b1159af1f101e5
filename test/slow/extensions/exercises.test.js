// The limits of exercises. Reaching them takes seconds and hundreds of megabytes.
const test = require('tape')
const { MAIN } = require('../../cli/support.js')
const { ENDLESS, PASSES, verdicts } = require('../../extensions/sql/support.js')
const { exec, node, parseTap, project } = require('../../support/programs.js')

const one = { type: 'dataset', expected: 'n\n1' }
const fine = { content: 'SELECT 1 AS n', test: Array(3).fill(one), says: Array(3).fill(PASSES) }

verdicts('a runaway statement fails at a limit, and later cases run', () => {
  const big = `${ENDLESS} SELECT zeroblob(10000000) FROM n`
  const full = /out of memory \(the limit is 256 MB\)/
  return [
    { content: `${ENDLESS} SELECT i FROM n`, test: one, says: /over the limit of 100,000 rows/ },
    { content: big, test: one, says: /over the limit of 64 MB/ },
    { content: `CREATE TABLE u AS ${big}`, test: one, says: full },
    { content: 'SELECT zeroblob(300000000) || 1', test: one, says: full },
    fine,
  ].map((row) => ({ ...row, timeout: 0 }))
})

verdicts('either side may run out of time, which is five seconds unless it is changed', () => {
  const endless = `${ENDLESS} SELECT count(*) FROM n`
  const timeout = 700
  return [
    {
      content: 'SELECT 1',
      test: { type: 'query', expected: endless },
      timeout,
      says: /^the expected query timed out/,
    },
    { ...fine, timeout },
    { content: endless, test: one, says: /^the solution timed out after 5000 ms$/ },
  ]
})

const MB = 2 ** 20
const fill = (text, size) => text.repeat(size / text.length)
const CASE = 'timeout: 0\ncontent: SELECT 1 AS n\ntest:\n- type: dataset\n  expected: "n\\n1"\n'

/** Runs one exercise file under a heap of 512 MB, and gives the message of its one point. */
async function underSmallHeap({ file, text }) {
  const exercise = `source_file: ${file}\nexpectations: [{ inspection: "Not:Uses:z" }]`
  const cwd = project(file ? { [file]: text, 'a.test.yml': exercise } : { 'a.test.yml': text })
  const run = await node(['--max-old-space-size=512', MAIN, '--isolation', 'none'], { cwd, timeout: 180_000 })
  return run.whole && run.points.length === 1 ? (run.points[0].diag?.message ?? 'passes') : run.stderr
}

test('the densest files within the limits fit in a heap of 512 MB', async (t) => {
  const row = `    INSERT INTO t VALUES ('${'a'.repeat(60)}');\n`
  for (const { name, says = PASSES, ...exercise } of [
    { name: 'TypeScript', file: 'a.ts', text: 'a\n'.repeat(250_000) },
    { name: 'Haskell', file: 'a.hs', text: Array.from({ length: 83_333 }, (_, n) => `a${n}=a\n`).join('') },
    {
      name: 'a table of 15 MB',
      text: `${CASE.replace(/".*/, '|')}${fill(`   a${'|'.repeat(1000)}a\n`, 15 * MB)}`,
      says: /^the columns differ/,
    },
    { name: 'Prolog', file: 'a.pl', text: 'a.\n'.repeat(125_000) },
    { name: 'a string of 15 MB', file: 'a.js', text: `a = '${fill('a b\\n', 15 * MB)}'` },
    { name: 'YAML', text: `${CASE}  seed: [${'[],'.repeat(166_000)}]`, says: /seed must be text/ },
    { name: 'a seed of 15 MB', text: `${CASE}  seed: |\n    CREATE TABLE t (a);\n${fill(row, 15 * MB)}` },
  ]) {
    t.match(await underSmallHeap(exercise), says, name)
  }
})

test('files of 15 MB that would not fit are refused with the cause', async (t) => {
  for (const { name, says, ...exercise } of [
    { name: 'a source', file: 'a.js', text: fill('f(1)\n', 15 * MB), says: /limit of 250,000 tokens/ },
    { name: 'Prolog', file: 'a.pl', text: fill('f(1).\n', 15 * MB), says: /limit of 250,000 tokens/ },
    { name: 'Haskell', file: 'a.hs', text: fill('f=1\n', 15 * MB), says: /limit of 250,000 tokens/ },
    {
      name: 'many cases',
      text: CASE + fill('- { type: display, query: SELECT 1 }\n', 15 * MB),
      says: /500,000 tokens/,
    },
    { name: 'many lines', text: `${CASE}  seed: |\n${fill('   ;\n', 15 * MB)}`, says: /500,000 lines/ },
    {
      name: 'a quoted text',
      text: `${CASE}  seed: "${fill('; ', 15 * MB)}"`,
      says: /characters in double quotes/,
    },
  ]) {
    t.match(await underSmallHeap(exercise), says, name)
  }
})

test('a larger heap reads more tokens', async (t) => {
  const line = `if (ready) send('${'a word '.repeat(16)}')\n`
  const script = `require('tapwright/code').checkCode({
    source: ${JSON.stringify(line)}.repeat(40_000),
    expectations: [{ inspection: 'UsesIf' }],
  })`
  const run = await node(['--max-old-space-size=2048', 'a.js'], { cwd: project({ 'a.js': script }) })
  t.deepEqual(run.lines, ['ok the solution uses an if'], '5 MB with 320,000 tokens')
})

test('under ulimit -v, the flag that helps is named', {
  skip: process.platform !== 'linux' && 'it needs Linux',
}, async (t) => {
  const cwd = project({
    'a.test.yml': CASE,
    'b.test.yml': 'language: haskell\nsource: f = 1\nexpectations: [{ inspection: "Declares:f" }]',
  })
  const messages = async (env) => {
    const args = ['-c', 'ulimit -v 6000000; exec "$@"', 'sh', process.execPath, MAIN, '--isolation', 'none']
    const { points } = parseTap((await exec('sh', args, { cwd, env })).stdout)
    return points.map(({ diag }) => diag?.message ?? 'passes')
  }
  const [sql, haskell] = await messages({})
  t.match(sql, /set NODE_OPTIONS=--disable-wasm-trap-handler$/, 'SQL')
  t.match(haskell, /set NODE_OPTIONS=--disable-wasm-trap-handler$/, 'Haskell')
  const helped = await messages({ NODE_OPTIONS: '--disable-wasm-trap-handler' })
  t.deepEqual(helped, ['passes', 'passes'], 'it does help')
})
