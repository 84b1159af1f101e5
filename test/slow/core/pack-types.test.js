// Packs of matchers that are written in TypeScript and built by tsc. Their declarations add to `Matchers` and import
// nothing, so the order of a user's imports is the order in which the compiler merges them.
const fs = require('node:fs')
const path = require('node:path')
const test = require('tape')
const { COMPILERS, compile, tsconfig } = require('../../support/compilers.js')
const { copyPackage, project } = require('../../support/programs.js')

/** One pack for each way to reach the interface. */
const PACKS = [
  { name: 'esm', type: 'module', entry: 'tapwright' },
  { name: 'cjs', type: 'commonjs', entry: 'tapwright' },
  { name: 'esm2', type: 'module', entry: 'tapwright' },
  { name: 'esmExpect', type: 'module', entry: 'tapwright/expect' },
  { name: 'cjsExpect', type: 'commonjs', entry: 'tapwright/expect' },
]

const packSource = ({ name, entry }) => `
import { expect } from '${entry}'

declare module '${entry}' {
  interface Matchers<R> {
    ${name}(limit: number): R
  }
}

expect.extend({ ${name}: (value: number, limit: number) => ({ pass: value < limit }) })
`

const checksOf = ({ name }) => `
assert('on the queue', () => 1).${name}(2)
test('as an operator', (t) => t('${name}', 1, 2))
expect([1]).toEqual([expect.${name}(2)])
// @ts-expect-error: the limit is a number
expect(1).${name}('2')
`

const OWN_IMPORTS = ["import { assert, expect, test } from 'tapwright'", "import 'tapwright/code'"]
const PACK_IMPORTS = PACKS.map(({ name }) => `import '${name}'`)
const ORDERS = {
  'packs-first': [...PACK_IMPORTS, ...OWN_IMPORTS],
  'packs-last': [...OWN_IMPORTS, ...PACK_IMPORTS.toReversed()],
  'packs-in-between': [OWN_IMPORTS[0], ...PACK_IMPORTS, OWN_IMPORTS[1], "import 'tapwright/strict-types'"],
}
/** The options for a user's file, by the end of its name. CommonJS may import an ES module only under nodenext. */
const USERS = {
  'node16.mts': { module: 'node16' },
  'nodenext.cts': { module: 'nodenext' },
  'bundler.ts': { module: 'esnext', moduleResolution: 'bundler' },
}

const userSource = (imports) => `${imports.join('\n')}
${PACKS.map(checksOf).join('')}
expect(() => {}).toHaveBeenCalled()
expect('let a').toPassInspection('UsesLoop')
`

const CASES = Object.entries(USERS).flatMap(([ending, options]) =>
  Object.entries(ORDERS).map(([order, imports]) => ({
    file: `${order}.${ending}`,
    source: userSource(imports),
    options,
  })),
)

function workspace() {
  const files = {}
  for (const pack of PACKS) {
    const { name, type } = pack
    files[`node_modules/${name}/package.json`] = JSON.stringify({ name, type, exports: './index.js' })
    files[`node_modules/${name}/index.ts`] = packSource(pack)
  }
  files['packs.json'] = tsconfig(
    PACKS.map(({ name }) => `node_modules/${name}/index.ts`),
    { noEmit: false, declaration: true },
  )
  for (const { file, source, options } of CASES) {
    files[file] = source
    files[`${file}.json`] = tsconfig([file], options)
  }
  const cwd = project(files, { bare: true })
  copyPackage(path.join(cwd, 'node_modules', 'tapwright'))
  return cwd
}

for (const [compiler, findTsc] of Object.entries(COMPILERS)) {
  test(`every matcher of every pack has its type, with ${compiler}`, async (t) => {
    const cwd = workspace()
    const tsc = findTsc()
    t.deepEqual(await compile(tsc, cwd, 'packs.json'), [], 'the packs build')
    for (const { name } of PACKS) fs.rmSync(path.join(cwd, 'node_modules', name, 'index.ts'))
    const configs = CASES.map(({ file }) => `${file}.json`)
    t.deepEqual(await compile(tsc, cwd, ...configs), [], 'their users compile, in each order of imports')
  })
}
