// Holds the source to the structure that docs/development.md describes.
const fs = require('node:fs')
const path = require('node:path')
const test = require('tape')
const { ROOT } = require('../support/programs.js')

const SOURCES = fs
  .readdirSync(path.join(ROOT, 'src'), { recursive: true })
  .filter((file) => file.endsWith('.ts'))
  .map((file) => ({
    file: file.replaceAll(path.sep, '/'),
    text: fs.readFileSync(path.join(ROOT, 'src', file), 'utf8'),
  }))

const BASE = 'core/(?:host|shared|sites|lexer)\\.'
/** The doors of the core. Hosts and the command have one more, to start a run and print it. */
const DOORS = 'core/(?:run|matchers|values|failures|lexer|host)\\.'
const FOLDERS = ['hosts', 'support', 'loader', 'features', 'compat', 'extensions', 'cli', 'entries']
const upTo = (folder) => `${DOORS}|(?:${FOLDERS.slice(0, FOLDERS.indexOf(folder) + 1).join('|')})/`

/** For the files that start with each text, what they may load. The first that fits counts. */
const MAY_LOAD = {
  'core/values/': `${BASE}|core/values/`,
  'core/expect/': `${BASE}|core/(?:values|expect)/`,
  'core/run/': `${BASE}|core/run/`,
  'core/tap/': `${BASE}|core/(?:values|tap)/`,
  'core/': 'core/',
  'hosts/': `${upTo('hosts')}|core/session\\.`,
  'cli/': `${upTo('cli')}|core/session\\.`,
  ...Object.fromEntries(
    FOLDERS.slice(1)
      .filter((name) => name !== 'cli')
      .map((name) => [`${name}/`, upTo(name)]),
  ),
}

const withoutComments = (text) => text.replace(/\/\*[\s\S]*?\*\/|^\s*\/\/.*/gm, '')

/** What a file imports. Types leave no trace in the build, and count only where `withTypes` says so. */
function importsOf({ file, text }, withTypes) {
  const code = withoutComments(text).replace(withTypes ? /^$/ : /^(?:import|export) type [^']*'.*'$/gm, '')
  return [...code.matchAll(/(?:from |require\(|^import )'([^']+)'/gm)].map(([, target]) =>
    target.startsWith('.') ? path.posix.join(file, '..', target) : target,
  )
}

const FILES = new Set(SOURCES.map(({ file }) => file))
const isOwn = (target) => FILES.has(target.replace(/\.js$/, '.ts'))

test('imports go one way, and the core is entered by its doors', (t) => {
  const edges = SOURCES.flatMap((source) =>
    importsOf(source, !source.file.startsWith('core/'))
      .filter(isOwn)
      .map((target) => [source.file, target]),
  )
  const wrong = edges.filter(([file, target]) => {
    const [, allowed] = Object.entries(MAY_LOAD).find(([start]) => file.startsWith(start))
    return !new RegExp(`^(?:${allowed})`).test(target)
  })
  t.ok(edges.length > 100)
  t.deepEqual(wrong, [])
  t.end()
})

test('the core uses nothing of Node', (t) => {
  const core = SOURCES.filter(({ file }) => file.startsWith('core/'))
  // Two files of the core are declarations, and they declare a module of our own.
  const isDeclared = (target) =>
    FILES.has(target.replace(/\.js$/, '.d.ts')) || target.startsWith('tapwright:')
  const packages = core
    .flatMap((source) => importsOf(source, true))
    .filter((target) => !isOwn(target) && !isDeclared(target))
  t.deepEqual([...new Set(packages)].sort(), ['diff', 'js-tokens'], 'the packages of the core')
  const globals = /(?<![\w.'])(?:process\.\w|Buffer\.|NodeJS\.|__dirname|__filename)/
  t.deepEqual(
    core.filter(({ text }) => globals.test(withoutComments(text))).map(({ file }) => file),
    [],
  )
  t.end()
})

test('each module that is loaded late is typed as that module', (t) => {
  const untyped = SOURCES.flatMap(({ file, text }) =>
    [...text.matchAll(/\brequire\(('\.[^']+')\)/g)]
      // The whole core is a file of the build only.
      .filter(([, target]) => !text.includes(`typeof import(${target})`) && target !== "'./core-source.js'")
      .map(([call]) => `${file}: ${call}`),
  )
  t.deepEqual(untyped, [])
  t.end()
})

test('no two exported types or classes have one name', (t) => {
  const names = SOURCES.flatMap(({ text }) => [
    ...new Set([...text.matchAll(/^export (?:interface|type|class) (\w+)/gm)].map(([, name]) => name)),
  ])
  t.ok(names.length > 100)
  t.deepEqual(
    names.filter((name, index) => names.indexOf(name) !== index),
    [],
  )
  t.end()
})

test('no imports go round in a circle, not even those of types', (t) => {
  const graph = new Map(
    SOURCES.map((source) => [source.file.replace(/\.ts$/, '.js'), importsOf(source, true).filter(isOwn)]),
  )
  const inCircles = [...graph.keys()].filter((start) => {
    const reached = new Set(graph.get(start))
    for (const file of reached) for (const next of graph.get(file)) reached.add(next)
    return reached.has(start)
  })
  t.deepEqual(inCircles, [], 'the files in circles')
  t.end()
})
