// Fails when something that a release offered goes away. Each release has a folder here.
const fs = require('node:fs')
const path = require('node:path')
const test = require('tape')
const { passing, tapwright } = require('../cli/support.js')
const { bin, isGreen, node, project } = require('../support/programs.js')

const RELEASES = fs.readdirSync(__dirname).filter((name) => /^\d/.test(name))

for (const release of RELEASES) {
  const { entries, members, flags, config, files } = require(`./${release}/surface.js`)

  test(`the names of ${release} are there, by require and by import`, async (t) => {
    const source = `import { createRequire } from 'node:module'
      const missing = []
      const look = (label, holder, names) => missing.push(...names.filter((name) => !holder[name]).map((name) => label + ': ' + name))
      for (const [entry, { values }] of Object.entries(${JSON.stringify(entries)})) {
        look('require ' + entry, createRequire(import.meta.url)(entry), values)
        look('import ' + entry, await import(entry), [...values, 'default'])
      }
      const holders = { ...(await import('tapwright')), tape: (await import('tapwright/tape')).default }
      for (const [name, names] of Object.entries(${JSON.stringify(members)})) look(name, holders[name], names)
      console.log(JSON.stringify(missing))`
    const run = await node(['names.mjs'], { cwd: project({ 'names.mjs': source }) })
    t.deepEqual([run.stdout, run.stderr], ['[]\n', ''])
  })

  test(`the types of ${release} are there, for both module systems`, async (t) => {
    const source = Object.entries(entries)
      .map(([entry, { values, types }], index) => {
        const names = [...values, ...types].map((name) => `${name} as ${name}${index}`)
        return `import type { ${names.join(', ')} } from '${entry}'`
      })
      .join('\n')
    const cwd = project({ 'user.cts': source, 'user.mts': source })
    const options = ['--ignoreConfig', '--noEmit', '--strict', '--skipLibCheck', '--module', 'nodenext']
    const { stdout, code } = await node([bin('typescript'), ...options, 'user.cts', 'user.mts'], { cwd })
    t.deepEqual([stdout, code], ['', 0])
  })

  test(`the flags and config keys of ${release} are accepted`, async (t) => {
    const withFlags = await tapwright({}, flags)
    t.deepEqual([withFlags.code, withFlags.stderr], [0, ''])
    const withConfig = await tapwright({ 'tapwright.config.mjs': config, 'a.test.js': passing('passes') })
    t.deepEqual([withConfig.stdout, withConfig.stderr, withConfig.code], ['1 0 0 1\n', '', 0])
  })

  test(`the exercise and page files of ${release} open whole`, async (t) => {
    const cwd = project()
    fs.cpSync(path.join(__dirname, release, 'files'), cwd, { recursive: true })
    const run = await tapwright(cwd)
    isGreen(t, run)
    t.deepEqual(
      run.headings.filter((heading) => heading in files),
      Object.keys(files),
    )
    t.equal(
      run.lines.filter((line) => line.startsWith('ok ')).length,
      Object.values(files).reduce((sum, count) => sum + count),
    )
  })
}
