// What the package says of itself.
const fs = require('node:fs')
const path = require('node:path')
const test = require('tape')
const { ROOT, node } = require('../support/programs.js')

test('the list of bundled packages has each one whose code is in dist', (t) => {
  const listed = require('../../dist/bundled-packages.json')
  const texts = fs
    .readdirSync(path.join(ROOT, 'dist'), { recursive: true })
    .filter((file) => /\.m?js$/.test(file))
    .map((file) => fs.readFileSync(path.join(ROOT, 'dist', file), 'utf8'))
  const found = texts.flatMap((text) =>
    [...text.matchAll(/Includes part of the package "(.+?)"/g)].map(([, name]) => name),
  )
  t.deepEqual(
    [...new Set(listed.map(({ name }) => name))].sort(),
    [...new Set(found)].sort(),
    'the names agree',
  )
  const { version, license } = require('../../node_modules/diff/package.json')
  t.deepEqual(
    listed.find(({ name }) => name === 'diff'),
    { name: 'diff', version, license },
    'an entry has the version and the licence',
  )
  t.deepEqual(
    listed.filter((entry) => typeof entry.license !== 'string'),
    [],
    'none lacks a licence',
  )
  t.end()
})

test("the TypeScript loader loads neither the core nor the command, since Node's loader thread runs it too", async (t) => {
  const source = `require('./dist/loader/hooks/thread.js')
    require('./dist/loader/hooks/exported-names.js')
    require('./dist/loader/hooks/suite-files.js')
    console.log(Object.keys(require.cache).join('\\n'))`
  const { stdout } = await node(['--eval', source], { cwd: ROOT })
  t.match(stdout, /loader\.js/)
  t.doesNotMatch(stdout, /(?:core|command|suite-(?!files)\w+)\.js/)
})
