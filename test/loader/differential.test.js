// Random graphs of modules, each run by Node's own loader and by the registry. Node decides what is right.
const fs = require('node:fs')
const path = require('node:path')
const test = require('tape')
const { node, project } = require('../support/programs.js')
const { randomGraph } = require('./random-graphs.js')

const FIRST_SEED = Number(process.env.FIRST_SEED ?? 1)
const COUNT = Number(process.env.GRAPHS ?? 150)

const RUNNER = `
  import { writeFileSync } from 'node:fs'
  import { importWith } from 'tapwright'

  function show(value) {
    if (typeof value === 'function') return value.name + ' gives ' + value()
    if (typeof value !== 'object') return value ?? null
    // From version 23 on, Node gives CommonJS this name too.
    const names = Reflect.ownKeys(value).filter((key) => typeof key === 'string' && key !== 'module.exports')
    return names.map((name) => [name, attempt(() => (typeof value[name] === 'object' ? 'object' : show(value[name])))])
  }

  function attempt(get) {
    try {
      return get()
    } catch (error) {
      return error.name
    }
  }

  async function trace(load) {
    const lines = []
    Object.assign(globalThis, {
      later: [],
      last: [],
      log: (line) => lines.push(line),
      read: (label, get) => lines.push([label, attempt(() => show(get()))]),
    })
    const failure = await load().then(
      (root) => read('root', () => root) && undefined,
      // Of several faults in one graph, either may be named.
      (error) => (error instanceof SyntaxError ? error.name : String(error)),
    )
    // Modules that wait go on after another has failed.
    await new Promise(setImmediate)
    if (!failure) for (const step of [...later, ...last]) step()
    return { failure, lines }
  }

  const results = []
  for (const seed of process.argv.slice(2)) {
    const root = './' + seed + '/0.mjs'
    results.push({ seed, ours: await trace(() => importWith(root)), nodes: await trace(() => import(root)) })
  }
  writeFileSync('results.json', JSON.stringify(results))`

test('the registry gives the order, the values and the errors that Node gives', async (t) => {
  const seeds = Array.from({ length: COUNT }, (_, index) => String(FIRST_SEED + index))
  const files = seeds.flatMap((seed) =>
    Object.entries(randomGraph(Number(seed))).map(([name, code]) => [`${seed}/${name}`, code]),
  )
  const cwd = project({ ...Object.fromEntries(files), 'run.mjs': RUNNER })
  const run = await node(['run.mjs', ...seeds], { cwd, timeout: 600_000 })
  t.deepEqual([run.stderr, run.code], ['', 0], 'every graph is run')
  const results = JSON.parse(fs.readFileSync(path.join(cwd, 'results.json'), 'utf8'))
  const differing = results.filter(({ ours, nodes }) => JSON.stringify(ours) !== JSON.stringify(nodes))
  t.deepEqual(
    differing.map(({ seed }) => seed),
    [],
    'no graph differs',
  )
  for (const { seed, ours, nodes } of differing.slice(0, 2))
    t.deepEqual(ours, nodes, JSON.stringify(randomGraph(Number(seed))))
  const all = JSON.stringify(results)
  for (const sign of ['SyntaxError', 'ReferenceError', 'RangeError', 'goes on', 'changed', '.cjs runs'])
    t.ok(all.includes(sign), `some graph has "${sign}"`)
})
