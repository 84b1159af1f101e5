// Builds dist/ from src/: readable CommonJS, a small ES module in front of each entry point, and the types.
// `--no-types` leaves the types out. docs/development.md explains the layout of dist/.
const { execFileSync } = require('node:child_process')
const fs = require('node:fs')
const path = require('node:path')
const manifest = require('../package.json')
const { banner, writeList } = require('./bundled.js')
const isExternal = require('./external.js')

const LATE_REQUIRE = /\brequire\('(\.[^']+\.js)'\)/g
const PROGRAM = /\bbuiltFile\('([^']+)\.js'\)/g
const IMPORT = /^(?:import|export) (?!type )(?:[^'"]*? from )?'(\.[^']+)'/gm

/** A module's name, such as `core/run/run`, from its path in src/. */
const nameOf = (file) => path.relative('src', file).replaceAll(path.sep, '/').slice(0, -3)
const sourceOf = (name) => fs.readFileSync(`src/${name}.ts`, 'utf8')
const resolve = (from, specifier) => path.posix.join(from, '..', specifier).slice(0, -3)
const matches = (name, pattern) => [...sourceOf(name).matchAll(pattern)].map(([, found]) => found)

/** The entry points of the package, each with the module that it is built from. */
function entryPoints() {
  return Object.entries(manifest.exports)
    .filter(([, target]) => target.require)
    .map(([key, target]) => ({
      target,
      specifier: manifest.name + key.slice(1),
      name: target.require.default.slice('./dist/'.length, -'.js'.length),
    }))
}

/** The modules that get a file of their own: entry points, programs, and those that are loaded late. */
function inputs() {
  const modules = fs.readdirSync('src', { recursive: true }).filter((file) => /(?<!\.d)\.ts$/.test(file))
  const named = modules
    .map((file) => nameOf(path.join('src', file)))
    .flatMap((name) => [
      ...matches(name, LATE_REQUIRE).map((to) => resolve(name, to)),
      ...matches(name, PROGRAM),
    ])
  const names = [
    ...entryPoints().map(({ name }) => name),
    ...named.filter((name) => !name.endsWith('/core-source')),
  ]
  return {
    ...Object.fromEntries(names.map((name) => [name, `src/${name}.ts`])),
    'load-core': 'src/hosts/node/load-core.ts',
  }
}

/** The modules that `entry` imports, directly or not. */
function importsOf(entry) {
  const found = new Set([entry])
  for (const name of found) for (const to of matches(name, IMPORT)) found.add(resolve(name, to))
  found.delete(entry)
  return found
}

/** Each file that Node loads adds to start-up, so each part that starts a run is one file. */
function startUpFiles() {
  const core = importsOf('entries/index')
  const command = importsOf('cli/main')
  const loader = importsOf('loader/hooks/preload')
  const suite = importsOf('compat/jest/running/run-file')
  return [
    { name: 'core', test: (id) => core.has(nameOf(id)) || id.startsWith('\0') },
    // The command, the loader and extensions all use these, and none must have to load another for that.
    { name: 'support', test: (id) => /^support\/(?:peer|files|lists|uses)$/.test(nameOf(id)) },
    // The command reads this too, and a test file must not have to load the command for it.
    { name: 'project', test: (id) => nameOf(id) === 'loader/registry/state' },
    { name: 'command', test: (id) => command.has(nameOf(id)) && /[\\/]cli[\\/]/.test(id) },
    { name: 'loader', test: (id) => loader.has(nameOf(id)) },
    { name: 'resolver', test: (id) => /^loader\/resolve\/(?:resolver|packages)$/.test(nameOf(id)) },
    // A file for each layer, so that nothing loads a layer above its own.
    ...['hosts', 'loader', 'features', 'compat'].map((layer) => ({
      name: `suite-${layer}`,
      test: (id) => suite.has(nameOf(id)) && nameOf(id).startsWith(layer),
    })),
  ].map((group, index, all) => ({ ...group, priority: all.length - index }))
}

/**
 * Resolves the source's own imports. A `require` is there to load late, so its target stays out of the file that
 * calls it. The rest are given as bare paths, or the `type` of package.json would make them count as CommonJS.
 */
const ownModules = {
  name: 'own-modules',
  resolveId(specifier, importer, { kind }) {
    if (importer === undefined) return path.resolve(specifier)
    if (!specifier.startsWith('.') || !importer.endsWith('.ts')) return null
    if (specifier === './core-source.js') return { id: path.resolve('src', specifier), external: true }
    const id = path.resolve(importer, '..', specifier)
    return kind === 'require-call' ? { id, external: true } : id.replace(/\.js$/, '.ts')
  },
}

async function buildCommonJs() {
  const { build } = await import('rolldown')
  const { output } = await build({
    input: inputs(),
    platform: 'node',
    external: isExternal,
    plugins: [ownModules],
    optimization: { inlineConst: false },
    transform: { target: 'node20.19' },
    output: {
      dir: 'dist',
      format: 'cjs',
      exports: 'auto',
      esModule: true,
      strict: true,
      // V8 holds ASCII source in half the memory, and reads it faster.
      charset: 'ascii',
      externalLiveBindings: false,
      generatedCode: { symbols: false },
      chunkFileNames: ({ name }) => (name === 'core' ? 'core.js' : 'shared/[name].js'),
      codeSplitting: { groups: startUpFiles() },
      comments: { legal: true, jsdoc: false, annotation: false },
      banner,
    },
  })
  return output
}

/** Only tape's entry is a function, as tape's own is. */
const isFunction = (name) => name === 'entries/tape'

/** Writes an ES module with the names of an entry point. `load` is the code that puts its exports into `all`. */
function writeNames(file, load, name, chunks) {
  const names = isFunction(name) ? ['test'] : chunks.find(({ fileName }) => fileName === `${name}.js`).exports
  fs.writeFileSync(file, `${load}\nexport const { ${names.join(', ')} } = all\nexport default all\n`)
}

/**
 * Writes the ES module for an entry point. It loads the CommonJS file, so a process has one copy of the code.
 * An `import` of that file would have Node scan its whole text for names, and one of `node:module` would run
 * all the lazy getters of that module. Both would slow every start.
 *
 * Most bundlers take the `module` condition of package.json instead. One that comes here moves this code to another
 * file, and then it gets the build for bundlers, or else the installed package.
 */
function writeEsModule({ name, target, specifier }, chunks) {
  const base = path.posix.basename(name)
  const from = `'./${base}.js'`
  const moved = target.import.module ? `require('../bundlers/${base}.mjs').default` : `load('${specifier}')`
  const load = `const load = (name) => process.getBuiltinModule('node:module').createRequire(import.meta.url ?? __filename)(name)
const all = import.meta.url?.includes('/dist/${name}.mjs') ? load(${from}) : ${moved}`
  writeNames(target.import.default, load, name, chunks)
  const types = isFunction(name)
    ? `import all from ${from}\nexport const test: typeof all\nexport type { Test, TestCase, TestOptions } from '../compat/tape/types.js'`
    : `import * as all from ${from}\nexport * from ${from}`
  fs.writeFileSync(target.import.types, `${types}\nexport default all\n`)
}

/** Writes the type declarations, and removes those that no entry point leads to, which are most of them. */
function buildTypes() {
  const tsc = path.join(path.dirname(require.resolve('typescript/package.json')), 'bin', 'tsc')
  // Not on stdout, where `npm pack` prints the name of the tarball.
  execFileSync(process.execPath, [tsc], { stdio: ['ignore', process.stderr, process.stderr] })
  // tsc does not pass on the declarations that are written by hand.
  for (const file of fs.readdirSync('src', { recursive: true }))
    if (file.endsWith('.d.ts')) fs.copyFileSync(path.join('src', file), path.join('dist', file))
  // A pack adds to `Matchers` through one of these four files, which counts only if the user's program has that file.
  const references = ['index.d.ts', 'index.d.mts', 'expect.d.ts', 'expect.d.mts'].map(
    (name) => `/// <reference path="../../entries/${name}" />\n`,
  )
  const shared = 'dist/core/expect/types.d.ts'
  fs.writeFileSync(shared, references.join('') + fs.readFileSync(shared, 'utf8'))
  const kept = new Set(entryPoints().map(({ target }) => path.normalize(target.require.types)))
  for (const file of kept) {
    for (const [, target] of fs.readFileSync(file, 'utf8').matchAll(/['"](\.[^'"]*)\.js['"]/g)) {
      const types = path.join(path.dirname(file), `${target}.d.ts`)
      // An example in a comment may name a file too.
      if (fs.existsSync(types)) kept.add(types)
    }
  }
  for (const file of fs.readdirSync('dist', { recursive: true }).map((name) => path.join('dist', name))) {
    if (file.endsWith('.d.ts') && !kept.has(file)) fs.rmSync(file)
  }
}

async function main(args) {
  process.chdir(path.join(__dirname, '..'))
  fs.rmSync('dist', { recursive: true, force: true })
  const chunks = await buildCommonJs()
  for (const entry of entryPoints()) writeEsModule(entry, chunks)
  const forBundlers = entryPoints().filter(({ target }) => target.import.module)
  await require('./build-bundlers.js')({ banner, names: forBundlers.map(({ name }) => name) })
  for (const { name, target } of forBundlers) {
    const load = `import entries from './all.mjs'\nconst all = entries['${name}']()`
    writeNames(target.import.module, load, name, chunks)
  }
  await require('./build-browser.js')({ banner })
  writeList('dist/bundled-packages.json')
  // What the other files know as the core is its loader.
  fs.renameSync('dist/core.js', 'dist/core-source.js')
  fs.renameSync('dist/load-core.js', 'dist/core.js')
  fs.chmodSync(manifest.bin.tapwright, 0o755)
  if (!args.includes('--no-types')) buildTypes()
}

main(process.argv.slice(2))
