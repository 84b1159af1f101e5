const fs = require('node:fs')
const path = require('node:path')
const test = require('tape')
const { ROOT } = require('../support/programs.js')

const CORE = ['values', 'expect', 'run', 'tap', 'host', 'dsl']
const EXTENSIONS = ['dom', 'react', 'sql', 'code', 'tape']
/** What each folder may load. Types do not count, since they leave no trace in the build. */
const ALLOWED = {
  values: [],
  expect: ['values'],
  run: [],
  tap: ['values'],
  host: ['values', 'run', 'tap'],
  dsl: CORE,
  files: CORE,
  ...Object.fromEntries(EXTENSIONS.map((name) => [name, [...CORE, 'files']])),
  react: [...CORE, 'files', 'dom'],
  cli: [...CORE, 'files', ...EXTENSIONS],
}

test('imports go one way', (t) => {
  const files = fs
    .readdirSync(path.join(ROOT, 'src'), { recursive: true })
    .filter((file) => file.endsWith('.ts') && file.includes(path.sep))
  const edges = files.flatMap((file) => {
    const source = fs
      .readFileSync(path.join(ROOT, 'src', file), 'utf8')
      .replace(/^(import|export) type [^']*'.*'$/gm, '')
    return [...source.matchAll(/(?:from |require\(|^import )'(\.[^']+)'/gm)].map(([, target]) => [
      file,
      path.join(path.dirname(file), target),
    ])
  })
  const wrong = edges.filter((edge) => {
    const [from, to] = edge.map((file) => file.split(path.sep)[0])
    return to in ALLOWED && from !== to && !ALLOWED[from].includes(to)
  })
  t.ok(edges.length > 100)
  t.deepEqual(wrong, [])
  t.end()
})
