// Installs the package beside the lowest version of each peer that it accepts, and runs examples that use them.
const fs = require('node:fs')
const path = require('node:path')
const test = require('tape')
const { install, packCopy } = require('../../support/packing.js')
const { ROOT, isGreen, node } = require('../../support/programs.js')
const { peerDependencies } = require('../../../package.json')

const source = fs.readFileSync(path.join(ROOT, 'src/support/peer.ts'), 'utf8')
const LOWEST = [...source.matchAll(/^ {2}'?([^\s']+)'?: \['([\d.]+)'/gm)].map(([, name, version]) => ({
  name,
  version,
}))

const FILES = {
  'nul.test.mjs': `import { assert } from 'tapwright'; import { openDatabase } from 'tapwright/sql'
    const db = await openDatabase()
    assert('text goes on after a NUL', () => db.query("SELECT 'a' || char(0) || 'b'").rows).equals([['a\\0b']])
    assert('log is to base 10', () => db.query('SELECT log(100)').rows).equals([[2]])`,
  'languages.test.mjs': `import { checkCode } from 'tapwright/code'
    const expectations = [{ binding: '*', inspection: 'Declares:one' }]
    checkCode({ language: 'haskell', source: 'one = 1', expectations })
    checkCode({ language: 'prolog', source: 'one(1).', expectations })
    checkCode({ language: 'typescript', source: 'const one: number = 1', expectations })`,
  'enum.test.ts':
    "import { assert } from 'tapwright'; enum Side { Left }; assert('an enum', () => Side.Left).equals(0)",
  'jsdom.config.mjs': `import { reactTestingPlugin } from 'tapwright/plugins'
    export default { plugins: [reactTestingPlugin({ dom: 'jsdom' })] }`,
}

test('every peer is optional, has the range *, and has a lowest version', (t) => {
  t.deepEqual(
    // The project's own TypeScript is taken at any version.
    Object.entries(peerDependencies).filter(([name]) => name !== 'typescript'),
    LOWEST.map(({ name }) => [name, '*']),
  )
  t.end()
})

test('the lowest version of each peer works', async (t) => {
  const cwd = await install(
    [await packCopy(), ...LOWEST.map(({ name, version }) => `${name}@${version}`)],
    FILES,
  )
  fs.cpSync(path.join(ROOT, 'examples'), path.join(cwd, 'examples'), { recursive: true })
  const tapwright = (...args) =>
    node([path.join(cwd, 'node_modules/.bin/tapwright'), ...args], { cwd, timeout: 200_000 })
  const runs = {
    'pages, SQL and code, with coverage': [
      '--coverage',
      'examples/dom',
      'examples/sql',
      'examples/code',
      'nul.test.mjs',
      'languages.test.mjs',
      'enum.test.ts',
    ],
    'React on happy-dom': ['--config', 'examples/react/tapwright.config.mjs', 'examples/react'],
    'React on jsdom': ['--config', 'jsdom.config.mjs', 'examples/react'],
    tsx: ['--import', 'tsx', 'enum.test.ts'],
  }
  for (const [name, args] of Object.entries(runs)) isGreen(t, await tapwright(...args), name)

  const page = await tapwright('--browser', 'examples/dom/counter.test.html')
  if (page.code === 2) t.skip(`no browser: ${page.stderr}`)
  else isGreen(t, page, 'a browser')
})
