// Installs the package as users do, into empty folders.
const fs = require('node:fs')
const path = require('node:path')
const { pathToFileURL } = require('node:url')
const test = require('tape')
const { install, npm, packCopy, sourceCopy } = require('../../support/packing.js')
const { ROOT, bin, exec, isGreen, isRed, node, project } = require('../../support/programs.js')
const { sizeOf } = require('../../support/size.js')

const BODY = "header('arithmetic'); assert('1 + 1 = 2', () => 1 + 1).equals(2)"
const FILES = {
  'a.test.cjs': `const { assert, header } = require('tapwright'); ${BODY}`,
  'b.test.mjs': `import { assert, header } from 'tapwright'; ${BODY}`,
  'c.test.cjs': "require('tapwright/tape')('tape', (t) => { t.pass(); t.end() })",
  'failing.js':
    "const { assert } = require('tapwright')\nassert('user', () => ({ age: 37 })).equals({ age: 36 })",
}

let packed
const tarball = () => {
  packed ??= packCopy()
  return packed
}

test('from a tarball, without the optional peers', async (t) => {
  const cwd = project({ 'package.json': '{}', ...FILES }, { bare: true })
  await npm(['install', '--prefer-offline', '--no-audit', await tarball()], cwd)
  const manifestIn = (folder) => fs.readFileSync(path.join(folder, 'package.json'), 'utf8')
  t.equal(
    manifestIn(path.dirname(await tarball())),
    manifestIn(ROOT),
    'packing leaves package.json as it was',
  )
  t.ok(sizeOf(cwd).megabytes < 6.5, 'it is under 6.5 MB')
  for (const file of ['a.test.cjs', 'b.test.mjs', 'c.test.cjs']) isGreen(t, await node([file], { cwd }), file)

  const piped = await exec(
    'sh',
    ['-c', '"$0" failing.js | "$0" "$1"', process.execPath, bin('tap-difflet')],
    { cwd },
  )
  t.match(piped.stdout, /"age" : .*37.*36[\s\S]*failing.js:2:1/)
  t.equal(piped.code, 1)

  const command = path.join(cwd, 'node_modules', '.bin', 'tapwright')
  const suite = await node([command], { cwd })
  isGreen(t, suite, 'the command')
  t.equal(suite.points.length, 3)

  const uses = {
    'happy-dom': "require('tapwright/dom').openPage('<p>')",
    'sql.js': "require('tapwright/sql').openDatabase()",
  }
  for (const [peer, use] of Object.entries(uses)) {
    fs.writeFileSync(path.join(cwd, 'peer.js'), `require('tapwright').test('peer', () => ${use})`)
    isRed(t, await node(['peer.js'], { cwd }), new RegExp(`npm install --save-dev ${peer}`), peer)
  }
})

test('beside versions of the peers that do not work', async (t) => {
  const OLD = { 'happy-dom': '20.0.0', nock: '13.5.0', jsdom: '24.0.0', react: '17.0.2', 'sql.js': '1.13.0' }
  // Only the versions matter here, so each is a folder with nothing else in it.
  const stubs = Object.entries(OLD).flatMap(([name, version]) => [
    [`old/${name}/package.json`, JSON.stringify({ name, version })],
    [`old/${name}/index.js`, ''],
  ])
  const dependencies = Object.fromEntries(Object.keys(OLD).map((name) => [name, `file:old/${name}`]))
  const cwd = await install(await tarball(), {
    ...FILES,
    ...Object.fromEntries(stubs),
    'package.json': JSON.stringify({ dependencies }),
    'page.js': "require('tapwright').test('page', () => require('tapwright/dom').openPage('<p>'))",
    'sql.js': "require('tapwright').test('sql', () => require('tapwright/sql').openDatabase())",
  })
  isGreen(t, await node(['a.test.cjs'], { cwd }))
  const page =
    /needs happy-dom from 21\.0\.1 to below 22\.0\.0, but found 20\.0\.0\. Run: npm install --save-dev happy-dom@21/
  isRed(t, await node(['page.js'], { cwd }), page)
  isRed(
    t,
    await node(['sql.js'], { cwd }),
    /needs sql\.js 1\.16\.0 or later, but found 1\.13\.0\. Run: npm install/,
  )
})

test('from a git URL', async (t) => {
  const repository = sourceCopy()
  const identity = ['-c', 'user.name=test', '-c', 'user.email=test@example.com', '-c', 'commit.gpgsign=false']
  for (const args of [['init'], ['add', '.'], ['commit', '-m', 'Copy the source']]) {
    await exec('git', [...identity, ...args], { cwd: repository })
  }
  const cwd = await install(`git+${pathToFileURL(repository)}`, FILES)
  isGreen(t, await node(['b.test.mjs'], { cwd }))
})

const MANAGERS = {
  "Yarn Plug'n'Play": {
    spec: '@yarnpkg/cli-dist@4',
    name: '@yarnpkg/cli-dist',
    command: 'bin/yarn.js',
    install: ['install'],
  },
  pnpm: {
    spec: 'pnpm@10',
    name: 'pnpm',
    command: 'bin/pnpm.cjs',
    install: ['install', '--ignore-scripts', '--prefer-offline'],
  },
}

test('with other package managers, in a package without a type', async (t) => {
  const tools = await install(
    Object.values(MANAGERS).map(({ spec }) => spec),
    {},
  )
  const { stdout: registry } = await exec('npm', ['config', 'get', 'registry'])
  const { version } = require('esbuild/package.json')
  const files = {
    ...FILES,
    'package.json': JSON.stringify({
      devDependencies: { tapwright: `file:${await tarball()}`, esbuild: version },
    }),
    'yarn.lock': '',
    'step.ts': 'export enum Step { One = 1 }',
    'd.test.mts': `import { expect, importWith, spy, test } from 'tapwright'
      import { Step } from './step'
      test('TypeScript', () => expect(spy((): Step => Step.One)()).toBe(1))
      test('a fresh copy', async () => expect((await importWith('./step')).Step).not.toBe(Step))`,
    'e.test.ts':
      "import { assert } from 'tapwright'\nimport { Step } from './step'\nassert('CommonJS', () => Step.One).equals(1)",
  }
  const env = {
    NODE_EXTRA_CA_CERTS: process.env.NODE_EXTRA_CA_CERTS,
    YARN_NPM_REGISTRY_SERVER: registry.trim(),
    YARN_ENABLE_TELEMETRY: '0',
    YARN_ENABLE_SCRIPTS: '0',
    npm_config_update_notifier: 'false',
  }
  for (const [label, { name, command, install }] of Object.entries(MANAGERS)) {
    const cwd = project(files, { bare: true })
    fs.rmSync(path.join(cwd, 'node_modules'), { recursive: true })
    const manager = (...args) =>
      node([path.join(tools, 'node_modules', name, command), ...args], { cwd, env, timeout: 300_000 })
    const installed = await manager(...install)
    t.equal(
      installed.code,
      0,
      `${label} installs it${installed.code ? `: ${installed.stdout}${installed.stderr}` : ''}`,
    )
    const run = await manager('exec', 'tapwright')
    isGreen(t, run, `under ${label}, the command`)
    t.equal(run.points.length, 6, `${label}: all ran`)
  }
})
