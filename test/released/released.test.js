// Fails when something that a release offered goes away. Each release has a folder here, with what it added.
// The releases share one process for each check, so that a new one adds little time.
const fs = require('node:fs')
const path = require('node:path')
const test = require('tape')
const { passing, tapwright } = require('../cli/support.js')
const { bin, isGreen, node, project } = require('../support/programs.js')

const RELEASES = fs
  .readdirSync(__dirname)
  .filter((name) => /^\d/.test(name))
  .map((version) => ({ version, ...require(`./${version}/surface.js`) }))

const ENTRIES = RELEASES.flatMap(({ entries }) => Object.entries(entries))
const MEMBERS = RELEASES.flatMap(({ members }) => Object.entries(members))

test('every released name is there, by require and by import', async (t) => {
  const source = `import { writeFileSync } from 'node:fs'
    import { createRequire } from 'node:module'
    import { test } from 'tapwright'

    const missing = []
    function look(label, holder, names) {
      for (const name of names) if (!holder?.[name]) missing.push(label + ': ' + name)
    }
    for (const [entry, { values }] of ${JSON.stringify(ENTRIES)}) {
      look('require ' + entry, createRequire(import.meta.url)(entry), values)
      look('import ' + entry, await import(entry), [...values, 'default'])
    }
    for (const [entry, holders] of ${JSON.stringify(MEMBERS)}) {
      for (const [name, members] of Object.entries(holders))
        look(name + ' of ' + entry, (await import(entry))[name], members)
    }
    test('lists what is missing', () => writeFileSync('missing.json', JSON.stringify(missing)))`
  const run = await node(['names.mjs'], { cwd: project({ 'names.mjs': source }) })
  isGreen(t, run)
  t.deepEqual(require(path.join(run.cwd, 'missing.json')), [], 'no name is missing')
})

test('every released type is there, for both module systems', async (t) => {
  const source = ENTRIES.map(([entry, { values, types }], index) => {
    const names = [...values, ...types].map((name) => `${name} as ${name}${index}`)
    return `import type { ${names.join(', ')} } from '${entry}'`
  }).join('\n')
  const cwd = project({ 'user.cts': source, 'user.mts': source })
  const options = ['--ignoreConfig', '--noEmit', '--strict', '--skipLibCheck', '--module', 'nodenext']
  const { stdout, code } = await node([bin('typescript'), ...options, 'user.cts', 'user.mts'], { cwd })
  t.deepEqual([stdout, code], ['', 0], 'tsc finds every type')
})

test('every released flag is accepted', async (t) => {
  const run = await tapwright(
    {},
    RELEASES.flatMap(({ flags }) => flags),
  )
  t.deepEqual([run.code, run.stderr], [0, ''], 'no flag is refused')
})

for (const flags of RELEASES.flatMap(({ toolFlags = [] }) => toolFlags)) {
  test(`every released flag of ${flags[0]} is accepted`, async (t) => {
    const run = await tapwright({}, [...flags, '--help'])
    t.deepEqual([run.code, run.stderr], [0, ''], 'no flag is refused')
  })
}

for (const { version, config, configFiles } of RELEASES) {
  test(`the config keys of ${version} are accepted`, async (t) => {
    const run = await tapwright({
      ...configFiles,
      'tapwright.config.mjs': config,
      'a.test.js': passing('passes'),
    })
    t.deepEqual([run.stdout, run.stderr, run.code], ['1 0 0 1\n', '', 0], `the config of ${version} runs`)
  })
}

test('the exercise files, page files and snapshots of every release open whole', async (t) => {
  const reporter = `module.exports = {
    reporter: {
      onPoint: ({ file, name, diagnostic }) => diagnostic && console.error(file, name, diagnostic.message),
      onRunResult: ({ files }) => console.log(JSON.stringify(files)),
    },
  }`
  const cwd = project({ 'tapwright.config.cjs': reporter })
  for (const { version } of RELEASES)
    fs.cpSync(path.join(__dirname, version, 'files'), path.join(cwd, version), { recursive: true })
  const run = await tapwright(cwd, ['--isolation', 'none'])
  t.deepEqual([run.stderr, run.code], ['', 0], 'nothing fails')
  const passed = new Map(JSON.parse(run.stdout).map((result) => [result.file, result.passed]))
  for (const { version, files } of RELEASES) {
    for (const [file, points] of Object.entries(files))
      t.equal(passed.get(`${version}/${file}`), points, `every point of ${version}/${file} passes`)
  }
})
