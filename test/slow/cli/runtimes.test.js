// The command on Deno and Bun: a flag works, or is refused by name.
const test = require('tape')
const { MAIN, cjs, esm, passing } = require('../../cli/support.js')
const { watching, write } = require('../../cli/watching.js')
const { POSIX, exec, isGreen, isRed, parseTap, project } = require('../../support/programs.js')
const { RUNTIMES, install } = require('../../support/runtimes.js')

const FILES = {
  'package.json': '{}',
  'tapwright.config.js': `
    const { reactTestingPlugin } = require('tapwright/plugins')
    module.exports = { plugins: [reactTestingPlugin()] }`,
  'first.js': "globalThis.order = ['first']; module.exports = {}",
  'second.ts': "globalThis.order.push('second' as string)",
  'a.test.js': cjs(`
    test('is left out', () => expect(1).toBe(2))
    test('has the flags', () => expect([order, typeof gc]).toEqual([['first', 'second'], 'function']))`),
  'b.test.tsx': esm(`
    import { render, screen } from 'tapwright/react'
    beforeEach(() => render(<p>Hello</p>))
    test('renders', () => expect(screen.getByText('Hello')).toBeTruthy())`),
  'c.test.mjs': esm(
    "test('has no hook of another file', () => expect(globalThis.document?.body.textContent ?? '').toBe(''))",
  ),
}

for (const name of ['deno', 'bun']) {
  const run = async (cwd, args, options) => {
    const env = { DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1' }
    const result = await exec(install(name, RUNTIMES[name]), [...RUNTIMES[name].args, MAIN, ...args], {
      cwd,
      env,
      ...options,
    })
    return { ...result, ...parseTap(result.stdout) }
  }

  test(`on ${name}, --import, --node-arg, a line and the React plugin work`, async (t) => {
    const flags = ['--import', './first.js', '--import', './second.ts', '--node-arg=--expose-gc']
    for (const isolation of ['process', 'none']) {
      const { lines } = await run(project(FILES), [
        '--isolation',
        isolation,
        ...flags,
        'a.test.js:3',
        'b.test.tsx',
        'c.test.mjs',
      ])
      t.deepEqual(
        lines,
        ['skip is left out', 'ok has the flags', 'ok renders', 'ok has no hook of another file'],
        isolation,
      )
    }
  })

  test(`on ${name}, what would have no effect is refused`, async (t) => {
    const cwd = project({
      'package.json': '{}',
      'lib.js': 'exports.answer = () => 42',
      'a.test.js': `
        jest.mock('./lib.js')
        test('mocks', () => expect(require('./lib.js').answer()).toBe(undefined))`,
    })
    t.match(
      (await run(cwd, ['--node-arg=--frozen-intrinsics'])).stderr,
      /--node-arg=--frozen-intrinsics does not work on/,
    )
    isRed(
      t,
      await run(cwd, ['--import', 'tapwright/jest/register']),
      /module mocks do not work on Bun or Deno/,
    )
    const underJest = await run(cwd, ['--jest'])
    t.match((await run(cwd, ['--jest', '--isolation', 'none'])).stderr, /--jest does not work on/)
    if (name === 'bun') t.match(underJest.stderr, /--jest does not work on Bun/)
    else isGreen(t, underJest, '--jest')
  })

  test(`on ${name}, --watch runs what a change reaches`, POSIX, async (t) => {
    const cwd = project({ 'package.json': '{}', 'a.test.js': passing('a'), 'b.test.js': passing('b') })
    const { rounds } = await watching(cwd, [() => write(cwd, 'b.test.js', passing('b again'))], [], run)
    t.deepEqual(rounds, [['ok a', 'ok b'], ['ok b again']])
  })
}
