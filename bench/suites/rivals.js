// The README's table: the same work in Tapwright, tape, node:test and Vitest.
const fs = require('node:fs')
const path = require('node:path')
const { install, packCopy } = require('../../test/support/packing.js')
const { bin, exec, project } = require('../../test/support/programs.js')
const { race, ratio } = require('../race.js')
const { sizeOf } = require('../../test/support/size.js')

/** How each library starts a file, declares a test, compares, and is run. */
const LIBRARIES = {
  Tapwright: {
    head: "import { expect, test } from 'tapwright'",
    test: (name, body, mark = '') => `test${mark}(${name}, async () => { ${body} })`,
    equal: (actual, expected) => `expect(${actual}).toEqual(${expected})`,
    args: (file) => [file],
  },
  tape: {
    head: "import test from 'tape'",
    test: (name, body, mark = '') => `test${mark}(${name}, async (t) => { ${body} })`,
    equal: (actual, expected) => `t.deepEqual(${actual}, ${expected})`,
    args: (file) => [file],
  },
  'node:test': {
    head: "import { test } from 'node:test'; import { deepStrictEqual } from 'node:assert'",
    test: (name, body, mark = '') => `test${mark}(${name}, async () => { ${body} })`,
    equal: (actual, expected) => `deepStrictEqual(${actual}, ${expected})`,
    args: (file) => [file],
  },
  Vitest: {
    head: "import { expect, test } from 'vitest'",
    test: (name, body, mark = '') => `test${mark}(${name}, async () => { ${body} })`,
    equal: (actual, expected) => `expect(${actual}).toEqual(${expected})`,
    args: (file) => [bin('vitest'), 'run', '--testTimeout=500', file],
  },
}

/** Faults that can be written in all four. Each should end in an exit code other than 0. */
const FAULTS = {
  'an exit in the last test': ({ test }) => test("'a'", 'process.exit(0)'),
  'an exit before the first test': ({ test }) => `await import('./exits.mjs'); ${test("'a'", '')}`,
  'a promise that never settles': ({ test }) => test("'a'", 'await new Promise(() => {})'),
  'a rejection that nobody handles': ({ test }) => test("'a'", 'Promise.reject(new Error())'),
  'a failed check 200 ms after the last test': ({ test, equal }) =>
    test("'a'", `setTimeout(() => ${equal(1, 2)}, 200)`),
  'a thrown undefined': ({ test }) => test("'a'", 'throw undefined'),
  'a failing test behind a .only in CI': ({ test }) =>
    `${test("'a'", '', '.only')}; ${test("'b'", 'throw new Error()')}`,
  'two unequal ArrayBuffers': ({ test, equal }) =>
    test("'a'", equal('Uint8Array.of(1).buffer', 'Uint8Array.of(2).buffer')),
}

const RECORD = "({ id, tags: ['a', 'b'], at: { x: id } })"
const fileOf = (name) => `${name.replace(':', '-')}.test.mjs`

async function* times() {
  const files = Object.entries(LIBRARIES).map(([name, { head, test, equal }]) => [
    fileOf(name),
    `${head}\nfor (let id = 0; id < process.env.COUNT; id++) ${test("'record ' + id", equal(RECORD, RECORD))}`,
  ])
  const cwd = project(Object.fromEntries(files))
  for (const [label, count, rounds] of [
    ['One test', 1, 11],
    ['10,000 tests', 10_000, 3],
  ]) {
    const entrants = Object.entries(LIBRARIES).map(([name, { args }]) => [
      name,
      {
        args: args(fileOf(name)),
        env: { COUNT: `${count}`, NO_COLOR: '1' },
        ends: new RegExp(`(?:pass|Tests) +${count}\\b`),
      },
    ])
    const result = await race(Object.fromEntries(entrants), { cwd, rounds })
    for (const name of Object.keys(LIBRARIES).slice(1))
      yield { ...ratio(`${label}, ${name} against Tapwright`, result, name, 'Tapwright'), guard: 'least' }
  }
}

async function* faults() {
  const cwd = project({ 'exits.mjs': 'process.exit(0)' })
  for (const [name, library] of Object.entries(LIBRARIES)) {
    const missed = []
    for (const [fault, write] of Object.entries(FAULTS)) {
      fs.writeFileSync(path.join(cwd, 'a.test.mjs'), `${library.head}\n${write(library)}`)
      const { code } = await exec(process.execPath, library.args('a.test.mjs'), { cwd, env: { CI: 'true' } })
      if (code === 0) missed.push(fault)
    }
    yield {
      measure: `Faults that end in exit code 0, of ${Object.keys(FAULTS).length}, in ${name}`,
      value: missed.length,
      unit: 'faults',
      ...(name === 'Tapwright' ? { aim: 0 } : { guard: 'none' }),
      detail: missed.join('; '),
    }
  }
}

async function* sizes() {
  const pinned = (name) => `${name}@${require(`../../node_modules/${name}/package.json`).version}`
  const specs = { Tapwright: await packCopy(), tape: pinned('tape'), Vitest: pinned('vitest') }
  for (const [name, spec] of Object.entries(specs)) {
    const { megabytes, packages } = sizeOf(await install(spec))
    yield {
      measure: `The files of an install of ${name}`,
      value: megabytes,
      unit: 'MB',
      ...(name === 'Tapwright' ? { aim: 6 } : { guard: 'none' }),
      detail: `${packages} packages`,
    }
  }
}

module.exports = { times, faults, sizes }
