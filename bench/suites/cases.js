// A hundred passing cases against one bare run of the engine on the same expressions.
const fs = require('node:fs')
const path = require('node:path')
const { ROOT, project } = require('../../test/support/programs.js')
const { median, ratio, runOnce } = require('../race.js')

const ROUNDS = 7
const NUMBERS = Array.from({ length: 100 }, (_, n) => n)

/** Prints the time from the first case to the last result, which leaves out the start of the test's own process. */
const CHECK = `const { queue } = require('tapwright')
const { checkCode } = require('tapwright/code')
let start
queue(() => { start = performance.now() })
checkCode(require(process.argv[2])).then(() => console.error(performance.now() - start))`

const onPath = (command) =>
  process.env.PATH.split(path.delimiter).some((folder) => fs.existsSync(path.join(folder, command)))

/** For each language, a solution, its case for a number, and a bare program that checks all cases and prints `true`. */
const LANGUAGES = [
  {
    name: 'JavaScript',
    source: 'const double = (n) => n * 2',
    caseFor: (n) => ({ run: `[${n}, 1].map(double)`, gives: `[${2 * n}, 2]` }),
    bare: (source, cases) => ({
      files: {
        'bare.js': `${source}
          const { isDeepStrictEqual } = require('node:util')
          console.log([${cases.map(({ run, gives }) => `isDeepStrictEqual(${run}, ${gives})`)}].every(Boolean))`,
      },
      args: ['bare.js'],
    }),
  },
  {
    name: 'Prolog',
    source: 'double(N, M) :- M is N * 2.',
    caseFor: (n) => ({ run: `double(${n}, X)`, gives: `[${2 * n}]` }),
    bare(source, cases) {
      const goals = cases.map(({ run, gives }) => `findall(X, ${run}, ${gives})`)
      const swipl = require.resolve('swipl-wasm/dist/swipl-node.js', { paths: [ROOT] })
      const program = `require(${JSON.stringify(swipl)})({ arguments: ['-q'] }).then(({ FS, prolog }) => {
        FS.writeFile('/s.pl', ${JSON.stringify(source)})
        prolog.call("load_files('/s.pl', [])")
        console.log(prolog.query(${JSON.stringify(goals.join(', '))}).once().success)
        process.exit()
      })`
      return { files: { 'bare.js': program }, args: ['bare.js'] }
    },
  },
  {
    name: 'Haskell',
    engine: ['runghc', 'runhugs'].find(onPath) ?? false,
    source: 'double n = n * 2',
    caseFor: (n) => ({ run: `map double [${n}, 1]`, gives: `[${2 * n}, 2]` }),
    bare: (source, cases) => ({
      files: {
        'Bare.hs': `${source}\nmain = print (and [${cases.map(({ run, gives }) => `${run} == ${gives}`)}])\n`,
      },
      args: ['Bare.hs'],
    }),
  },
]

module.exports = async function* cases() {
  for (const { name, engine, source, caseFor, bare } of LANGUAGES) {
    if (engine === false) continue
    const test = NUMBERS.map(caseFor)
    const { files, args } = bare(source, test)
    const exercise = JSON.stringify({ language: name, source, test })
    const cwd = project({ ...files, 'check.js': CHECK, 'exercise.json': exercise })
    const rounds = []
    // The first round warms the caches.
    while (rounds.length <= ROUNDS) {
      const ours = await runOnce({ args: ['check.js', './exercise.json'], ends: /# pass {2}100\n/ }, cwd)
      const theirs = await runOnce({ command: engine, args, ends: /^true\n$/i }, cwd)
      rounds.push({ cases: Number(ours.stderr), whole: ours.ms, bare: theirs.ms })
    }
    const times = Object.fromEntries(
      Object.keys(rounds[0]).map((key) => [key, median(rounds.slice(1).map((round) => round[key]))]),
    )
    const against = `against one bare run of ${engine ?? 'the engine'}`
    yield ratio(`100 cases in ${name}, ${against}`, times, 'cases', 'bare', 1.5)
    yield ratio(
      `100 cases in ${name} with the start of the test's own process, ${against}`,
      times,
      'whole',
      'bare',
    )
  }
}
