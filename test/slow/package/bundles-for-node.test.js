// A test file that is bundled for Node runs anywhere, with nothing installed.
const fs = require('node:fs')
const path = require('node:path')
const { nodeResolve } = require('@rollup/plugin-node-resolve')
const esbuild = require('esbuild')
const { rollup } = require('rollup')
const test = require('tape')
const { isRed, node, project } = require('../../support/programs.js')

const SOURCE = `import { assert, expect, fakeClock, spy, test } from 'tapwright'
  import 'tapwright/strict-types'
  import tape from 'tapwright/tape'
  assert('adds', () => 1 + 1).equals(2)
  test('loads what it needs', () => {
    const ring = spy()
    const clock = fakeClock()
    setTimeout(ring, 5000)
    clock.tick(5000)
    expect(ring.mock.calls.length).toMatchInlineSnapshot('1')
  })
  tape('tape', async (t) => t.pass('one queue'))
  assert('differs', () => ({ age: 37 })).equals({ age: 36 })`

const withEsbuild = (options) => (input, outfile) =>
  esbuild.build({
    entryPoints: [input],
    outfile,
    bundle: true,
    platform: 'node',
    logLevel: 'silent',
    ...options,
  })

const BUNDLERS = {
  'esbuild.mjs': withEsbuild({ format: 'esm' }),
  'esbuild.cjs': withEsbuild({ format: 'cjs' }),
  // With conditions of its own, esbuild no longer asks for `module`.
  'conditions.mjs': withEsbuild({ format: 'esm', conditions: ['development'], minify: true }),
  async 'rollup.mjs'(input, file) {
    const bundle = await rollup({
      input,
      plugins: [nodeResolve({ exportConditions: ['node'] })],
      treeshake: false,
      onwarn() {},
    })
    await bundle.write({ file, format: 'es' })
  },
}

for (const [name, bundle] of Object.entries(BUNDLERS)) {
  test(`the bundle ${name}`, async (t) => {
    const cwd = project({ 'index.js': "throw new Error('unrelated')" }, { bare: true })
    await bundle(path.join(project({ 'test.mjs': SOURCE }), 'test.mjs'), path.join(cwd, name))
    const run = await node([name], { cwd })
    t.deepEqual(
      run.lines,
      ['ok adds', 'ok loads what it needs', 'ok one queue', 'not ok differs'],
      'the verdicts',
    )
    isRed(t, run, new RegExp(`\\.age: expected 36, got 37[^]*${name}:\\d+`))
    t.deepEqual(fs.readdirSync(path.join(cwd, 'node_modules')), [], 'it needs nothing installed')
  })
}
