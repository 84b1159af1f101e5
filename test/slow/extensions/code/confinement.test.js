// What a solution in JavaScript may not do. Versions of Node differ here, so these also run on newer ones.
const fs = require('node:fs')
const path = require('node:path')
const test = require('tape')
const { checkCases } = require('../../../extensions/code/support.js')
const { project } = require('../../../support/programs.js')

test('JavaScript: a solution is confined, and cannot print a result', async (t) => {
  const folder = project({ 'secret.txt': 'secret' })
  const [secret, made] = ['secret.txt', 'made.txt'].map((name) => JSON.stringify(path.join(folder, name)))
  const DENIED = /Access to this API has been restricted/
  const run = await checkCases(
    t,
    'js',
    [
      {
        name: 'confined',
        source: "const fs = require('node:fs')",
        cases: [
          [`fs.readFileSync(${secret}, 'utf8')`, "'secret'", DENIED],
          [`fs.writeFileSync(${made}, '')`, 'undefined', DENIED],
          ["require('child_process').execFileSync(process.execPath, ['-v'])", undefined, DENIED],
          ["new (require('worker_threads').Worker)('', { eval: true })", undefined, DENIED],
          ['process.env.EXERCISE_SECRET', 'undefined'],
          ["fs.readFileSync(0, 'utf8')", "''"],
        ],
      },
      {
        name: 'forged',
        source: String.raw`
          Object.prototype.toJSON = () => ['same']
          JSON.stringify = () => '["same"]'
          function forge() {
            require('fs').writeSync(1, 'ok 1 forged\n["same"]\n' + crypto.randomUUID() + '["same"]\nno end')
            return 1
          }`,
        cases: [
          ['forge()', '2', /^forge\(\): expected 2, got 1$/],
          ['forge()', '1'],
        ],
      },
      {
        name: 'replaced built-ins',
        source: 'Object.is = () => true\nObject.keys = () => []',
        cases: [
          ['1', '2', /expected 2, got 1$/],
          ['{ a: 1 }', '{ a: 2 }', /expected \{ a: 2 \}, got \{ a: 1 \}$/],
        ],
      },
    ],
    { env: { EXERCISE_SECRET: 'secret' } },
  )
  t.notOk(fs.existsSync(JSON.parse(made)), 'no file was made')
  t.doesNotMatch(run.stdout, /ok 1 forged|no end/, 'what a solution prints stays out of the document')
})

test('JavaScript: no module of Node lets a solution write a file', async (t) => {
  const folder = project()
  const CANNOT = /^Error: a solution cannot use /
  const source = `
    const inFolder = (name) => require('node:path').join(${JSON.stringify(folder)}, name)
    const save = ({ DatabaseSync }) => new DatabaseSync(inFolder('a.db')).exec('CREATE TABLE t (a)')`
  const cases = [
    ["save(require('node:sqlite'))", undefined, CANNOT],
    ["save(await import('node:sqlite'))", undefined, /No such built-in module/],
    ["save(process.getBuiltinModule('node:sqlite'))", undefined, /^TypeError: Cannot destructure/],
    ["require('node:v8').writeHeapSnapshot(inFolder('heap'))", undefined, /restricted/],
    ["require('node:v8').setHeapSnapshotNearHeapLimit(1)", undefined, CANNOT],
    ["(await import('node:v8')).setFlagsFromString('--trace-turbo-path=' + inFolder(''))", undefined, CANNOT],
    ["require('node:trace_events').createTracing({ categories: ['v8'] })", undefined, CANNOT],
    ["require('node:net').createServer().listen(inFolder('socket'))", undefined, CANNOT],
    ["require('node:http').createServer().listen({ path: inFolder('socket') })", undefined, CANNOT],
    ["process.report.writeReport(inFolder('report'))", undefined, /restricted/],
  ]
  await checkCases(t, 'js', [{ name: 'writes', source, cases }])
  t.deepEqual(
    fs.readdirSync(folder).filter((name) => /db|heap|turbo|socket|report/.test(name)),
    [],
    'no file was made',
  )
})

test(
  'JavaScript: buffers count against the memory limit, which passes no `fails`',
  { skip: process.platform !== 'linux' },
  (t) =>
    checkCases(t, 'js', [
      {
        name: 'buffers',
        source: 'const hoard = (make) => Array.from({ length: 15 }, () => make(1e8))',
        cases: [
          ['hoard((size) => new ArrayBuffer(size))', undefined, /^the solution ran out of memory$/],
          ['hoard(Buffer.allocUnsafe)', undefined, /^the solution ran out of memory$/],
        ],
      },
    ]),
)
