// Coverage on Deno and Bun, judged by what Node measures for the same project.
const path = require('node:path')
const test = require('tape')
const { MAIN, esm, read } = require('../../../cli/support.js')
const { exec, isGreen, isRed, parseTap, project } = require('../../../support/programs.js')
const { RUNTIMES, install } = require('../../../support/runtimes.js')

const FILES = {
  'package.json': '{ "type": "module" }',
  'src/flow.js': `// Größe: the offsets after this line are not those of its bytes.
export function grade(score) {
  if (score < 0) {
    throw new RangeError('below zero')
  } else if (score > 100) return 'bonus'
  for (const limit of []) {
    score -= limit
  }
  switch (score) {
    case 1:
    case 2:
      return 'low'
    default:
      break
  }
  try {
    return score > 50 ? 'pass' : 'fail'
  } catch (error) {
    return error
  }
}

export async function load(promise) {
  await promise
  const text = 'never reached'
  return text
}

export class Counter {
  get next() {
    return [1].map((n) => ({ n }))
  }
  reset() {
    const inner = () => 0
    return inner
  }
}
`,
  'src/half.cjs': `'use strict'
exports.used = () => this === exports
exports.unused = function () {
  return 2
}
exports.isStrict = function () {
  'use strict'
  return this === undefined
}
`,
  'src/sign.ts': `interface Point {
  x: number
}

export function used<T extends Point>(point: T): number {
  if (point.x < 0) {
    return -1
  }
  return 1 as number
}

export function unused(): number {
  return 2
}
`,
  'src/typed.cts': `type Count = number

exports.unused = (): Count => {
  return 2
}
`,
  'src/empty.cjs': '',
  'src/never.js': 'export const never = 1\n',
  'a.test.js': esm(`
    import { Counter, grade, load } from './src/flow.js'
    import half from './src/half.cjs'
    test('flow', () => expect([grade(2), grade(60), new Counter().next]).toEqual(['low', 'pass', [{ n: 1 }]]))
    test('waits', () => expect(load(Promise.reject(new Error('no')))).rejects.toThrow('no'))
    test('CommonJS', () => expect([half.used(), half.isStrict.call()]).toEqual([true, true]))`),
  'b.test.ts': esm(`
    import { grade } from './src/flow.js'
    import { used } from './src/sign.ts'
    import './src/empty.cjs'
    import './src/typed.cts'
    test('types', () => expect([used({ x: 1 }), grade(101)]).toEqual([1, 'bonus']))`),
  '.coverage.toml': 'all = true\nreporter = ["text", "lcovonly"]\ncheckCoverage = { functions = 90 }\n',
}
const DENO_DIR = project({}, { bare: true })
const commandOf = (name) =>
  name === 'node' ? [process.execPath] : [install(name, RUNTIMES[name]), ...RUNTIMES[name].args]
const withRunner = (runner) => ({
  'tapwright.config.js': `export default { plugins: [{ name: 'runtime', runner: ${runner} }] }`,
})
const on = (name) => `[...${JSON.stringify(commandOf(name))}, file]`

async function measure(runtime, files, args = []) {
  const [program, ...flags] = commandOf(runtime)
  const folder = 'a (b) ü'
  const inFolder = Object.entries(files).map(([name, text]) => [`${folder}/${name}`, text])
  const cwd = path.join(project(Object.fromEntries(inFolder)), folder)
  const env = { DENO_DIR, DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1' }
  const run = await exec(program, [...flags, MAIN, '--coverage', ...args], { cwd, env })
  return { ...run, ...parseTap(run.stdout) }
}

/** For each file of a run, the lines and the functions that never ran. */
function missedIn({ cwd }) {
  const records = read(cwd, 'coverage/lcov.info').split('end_of_record').slice(0, -1)
  const missed = (record) => record.match(/(?<=^DA:)\d+(?=,0$)|(?<=^FNDA:0,).*/gm)?.join(' ')
  return Object.fromEntries(
    records.map((record) => [path.basename(/SF:(.*)/.exec(record)[1]), missed(record)]),
  )
}

test('Deno and Bun give the report and the verdict that Node gives', async (t) => {
  const reference = await measure('node', FILES)
  const expected = missedIn(reference)
  t.deepEqual([expected['half.cjs'], expected['sign.ts']], ['exports.unused 4 5', 'unused 7 8 13 14'])
  const verdict = reference.failures.map(({ diag }) => diag.message)
  const mixed = `(command, file) => (file === 'a.test.js' ? ${on('deno')} : ${on('bun')})`
  const cases = [
    ...['deno', 'bun'].flatMap((name) => [
      { name, runtime: name },
      { name: `${name} with --isolation none`, runtime: name, args: ['--isolation', 'none'] },
    ]),
    { name: 'both through a runner', runtime: 'node', files: withRunner(mixed) },
  ]
  for (const { name, runtime, files, args } of cases) {
    const run = await measure(runtime, { ...FILES, ...files }, args)
    isRed(t, run, /functions: [\d.]+% covered, and 90% is required/, name)
    t.deepEqual(
      run.failures.map(({ diag }) => diag.message),
      verdict,
      `${name}: the verdict`,
    )
    t.deepEqual(missedIn(run), expected, `${name}: what never ran`)
  }
})

test('on Bun, counters change nothing that a program can see', async (t) => {
  const files = {
    'tsconfig.json':
      '{ "compilerOptions": { "jsx": "react", "jsxFactory": "h", "experimentalDecorators": true } }',
    'view.tsx': `const h = (tag: string, _: unknown, ...children: unknown[]) => [tag, ...children]
      const mark = (_: object, _key: string) => {}
      export class View {
        constructor(readonly name?: string) {}
        @mark render() { return <b>{this.name && <i />}{this.name ?? 'nobody'}</b> }
      }`,
    'odd.js': `#!/usr/bin/env bun
      export const double = (n) => 2 * n
      export function odd(n) {
        outer: for (;;) do if (n--) continue outer; else break outer
        while (false)
        if (n) n++
        ;[n] = [n]
        return new Error('here').stack
      }`,
    'a.test.js': esm(`
      import { double, odd } from './odd.js'
      import { View } from './view.tsx'
      import { runInNewContext } from 'node:vm'
      test('JSX', () => expect(new View().render()).toEqual(['b', undefined, 'nobody']))
      test('lines', () => expect(odd(2)).toMatch(/odd\\.js:8:/))
      test('as text', () => expect(runInNewContext('(' + double + ')(2)')).toBe(4))`),
  }
  const run = await measure('bun', files)
  isGreen(t, run)
  t.deepEqual(Object.keys(missedIn(run)), ['odd.js', 'view.tsx'])
})

test('a file that ran without counts is a failure that says why', async (t) => {
  const ownCache = `(command, file) => {
    const start = 'require("child_process").spawnSync(process.argv[1], process.argv.slice(2), { stdio: "inherit", env: { ...process.env, DENO_DIR: "cache" } })'
    return [process.execPath, '-e', start, ...${on('deno')}]
  }`
  const run = await measure('node', { ...FILES, ...withRunner(ownCache) }, ['b.test.ts'])
  isRed(t, run, /could not be measured\n(?:.*\n)?src\/sign\.ts: the code that Deno ran .* DENO_DIR/)
})
