// 40 TypeScript files of 15 tests at two jobs. Each imports an index of 30 modules that have enums, and no import
// has an extension, so Node's own stripping could not run them.
const fs = require('node:fs')
const path = require('node:path')
const { bin, project } = require('../../test/support/programs.js')
const { HAS_HOOKS_IN_THREAD, against } = require('../against.js')
const { emptyProcesses, ratio } = require('../race.js')

const FILES = 40
const TESTS = 15
const MODULES = 30

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index))

const moduleSource = (id) => `export enum Status${id} { Open, Paid, Sent }
export interface Order${id} { id: number; status: Status${id}; prices: number[] }

export class Ledger${id} {
  constructor(private readonly orders: Order${id}[] = []) {}
  add(order: Order${id}): this {
    this.orders.push(order)
    return this
  }
  get total(): number {
    return this.orders.flatMap((order) => order.prices).reduce((sum, price) => sum + price, 0)
  }
}

export function order${id}(id: number): Order${id} {
  return { id, status: Status${id}.Paid, prices: [id, 2] }
}
`

/** For each runner, its imports and its way to compare. */
const RUNNERS = {
  ours: {
    imports: "import { expect, test } from 'tapwright'",
    equal: (a, b) => `expect(${a}).toEqual(${b})`,
  },
  vitest: { imports: "import { expect, test } from 'vitest'", equal: (a, b) => `expect(${a}).toEqual(${b})` },
  builtin: {
    imports: "import { deepStrictEqual } from 'node:assert'\nimport { test } from 'node:test'",
    equal: (a, b) => `deepStrictEqual(${a}, ${b})`,
  },
}

function testSource({ imports, equal }, file) {
  const id = file % MODULES
  const total = (price) => `new Ledger${id}().add(order${id}(${price})).total`
  const tests = times(
    TESTS,
    (price) => `test('total ${price}', (): void => ${equal(total(price), price + 2)})`,
  )
  return [imports, `import { Ledger${id}, order${id} } from '../src'`, ...tests].join('\n')
}

function suite() {
  const files = {
    'package.json': '{ "type": "module" }',
    'tsconfig.json': '{ "compilerOptions": { "strict": true, "target": "es2022", "module": "preserve" } }',
    'src/index.ts': times(MODULES, (id) => `export * from './module${id}'\n`).join(''),
  }
  for (let file = 0; file < FILES; file++) files[`empty/${file}.cjs`] = ''
  for (let id = 0; id < MODULES; id++) files[`src/module${id}.ts`] = moduleSource(id)
  for (const [folder, runner] of Object.entries(RUNNERS)) {
    for (let file = 0; file < FILES; file++) files[`${folder}/${file}.test.ts`] = testSource(runner, file)
  }
  return project(files)
}

module.exports = async function* typescript() {
  const cwd = suite()
  const total = FILES * TESTS
  const ends = new RegExp(`# pass {2}${total}\n# ok`)
  const builtinFiles = fs.readdirSync(path.join(cwd, 'builtin')).map((name) => `builtin/${name}`)
  const name = `${FILES} TypeScript files`
  const results = yield* against({
    name,
    peer: 'Vitest',
    cwd,
    ours: { args: ['ours'], ends },
    theirs: {
      args: [bin('vitest'), 'run', '--maxWorkers=2', '--dir', 'vitest'],
      env: { NO_COLOR: '1' },
      ends: new RegExp(`${total} passed`),
    },
    others: {
      bare: emptyProcesses('empty'),
      builtin: {
        args: ['--import', 'tsx', '--test', '--test-concurrency=2', ...builtinFiles],
        ends: new RegExp(`pass ${total}`),
      },
    },
    aim: HAS_HOOKS_IN_THREAD ? 0.3 : undefined,
    rounds: 3,
  })
  const aims = HAS_HOOKS_IN_THREAD ? { bare: 3.4, builtin: 0.6 } : { builtin: 0.5 }
  const builtin = '`node --import tsx --test`'
  yield ratio(`${name}, against empty processes`, results, 'warm', 'bare', aims.bare)
  yield ratio(`${name}, against ${builtin}`, results, 'warm', 'builtin', aims.builtin)
  yield ratio(`${name} with our cache cold, against ${builtin}`, results, 'cold', 'builtin', 1)
}
