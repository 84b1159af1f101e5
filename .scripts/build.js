// Builds dist/ from src/. `node .scripts/build.js core dom` rebuilds just those parts, without types.
//
// Every module is compiled to a CommonJS file of its own, so that it loads only when it is used. The
// entry points whose start-up counts are also bundled, as CommonJS and as an ES module, because each
// file that Node loads costs time. All these copies meet in the state of src/shared.ts.
const { execFileSync } = require('node:child_process')
const fs = require('node:fs')
const path = require('node:path')
const esbuild = require('esbuild')
const manifest = require('../package.json')

const CORE = /^(?:(?:values|expect|run|tap|host|dsl|tape)\/|(?:shared|real|config|index)$)/
const OPTIONS = { platform: 'node', target: 'node20.19', format: 'cjs', write: false, logLevel: 'warning' }

// An `import` of a built-in module would run all its lazy getters, and one of a CommonJS file would
// have Node scan the whole text for names. This `require` does neither.
const REQUIRE = `const { getBuiltinModule } = process
let own
const require = (id) =>
  id.startsWith('node:')
    ? getBuiltinModule(id)
    : (own ??= getBuiltinModule('node:module').createRequire(import.meta.url))(id)
`

/** A `require` in the source is there to load late, so it stays out of a bundle. */
const keepLazy = {
  name: 'keep-lazy',
  setup(build) {
    build.onResolve({ filter: /^\./ }, ({ kind, resolveDir, path: specifier }) => {
      if (kind !== 'require-call') return undefined
      const target = path.relative('src', path.join(resolveDir, specifier)).replaceAll(path.sep, '/')
      return { path: `../${target}`, external: true }
    })
  },
}

const BUNDLED = { minify: true, bundle: true, packages: 'external', plugins: [keepLazy] }

/** Takes in the one function that we use of `diff`, with its licence, and spares users a megabyte. */
const WITH_DIFF = {
  bundle: true,
  external: ['./clip.js', './escape.js'],
  banner: {
    js: `/*! Includes part of the package "diff":\n\n${fs.readFileSync(`${__dirname}/../node_modules/diff/LICENSE`)}*/`,
  },
}

/** The modules that are not just compiled one to one. */
const SPECIAL = { 'cli/main': BUNDLED, 'values/diff': WITH_DIFF }

function write(file, text) {
  fs.mkdirSync(path.dirname(file), { recursive: true })
  // A test that is running sees the old file or the new one, never half of one.
  fs.writeFileSync(`${file}.${process.pid}`, text, { mode: text.startsWith('#!') ? 0o755 : 0o644 })
  fs.renameSync(`${file}.${process.pid}`, file)
}

async function compile(name, options) {
  const { outputFiles } = await esbuild.build({ ...OPTIONS, entryPoints: [`src/${name}.ts`], ...options })
  // A module may load after a test has polluted Object.prototype, which esbuild's export loop would trip over.
  return outputFiles[0].text.replace('for (var name in all)', 'for (var name of Object.keys(all))')
}

/** The exports of the ES module for `name`, whose CommonJS exports are in `all`, and their types. */
async function esmExports(name) {
  const from = `'./${path.posix.basename(name)}.js'`
  if (/^export = /m.test(fs.readFileSync(`src/${name}.ts`, 'utf8'))) {
    return {
      names: ['test'],
      types: `import all from ${from}\nexport const test: typeof all\nexport type { Test, TestCase, TestOptions } from './types.js'\n`,
    }
  }
  const entryPoints = [`src/${name}.ts`]
  const { metafile } = await esbuild.build({ ...OPTIONS, format: 'esm', entryPoints, metafile: true })
  const names = Object.values(metafile.outputs)[0].exports.filter((exported) => exported !== 'default')
  return { names, types: `import * as all from ${from}\nexport * from ${from}\n` }
}

async function buildEntry(name, target) {
  let load = `const all = require('./${path.posix.basename(target.require.default)}')`
  if (target.require.default.includes('/bundle/')) {
    const bundle = await compile(name, BUNDLED)
    write(target.require.default, bundle)
    load = `const all = (function (module, __dirname) {${bundle}return module.exports})({}, import.meta.dirname)`
  }
  const { names, types } = await esmExports(name)
  write(
    target.import.default,
    `${REQUIRE}${load}\nexport const { ${names.join(', ')} } = all\nexport default all\n`,
  )
  write(target.import.types, `${types}export default all\n`)
}

/** Removes the declarations that no entry point leads to, which are most of them. */
function pruneTypes() {
  const kept = new Set(
    Object.values(manifest.exports)
      .flatMap((entry) => entry.require?.types ?? [])
      .map(path.normalize),
  )
  for (const file of kept) {
    for (const [, target] of fs.readFileSync(file, 'utf8').matchAll(/['"](\.[^'"]*)\.js['"]/g)) {
      kept.add(path.join(path.dirname(file), `${target}.d.ts`))
    }
  }
  for (const file of fs.readdirSync('dist', { recursive: true }).map((name) => path.join('dist', name))) {
    if (file.endsWith('.d.ts') && !kept.has(file)) fs.rmSync(file)
  }
}

async function main(parts) {
  process.chdir(path.join(__dirname, '..'))
  if (parts.length === 0) fs.rmSync('dist', { recursive: true, force: true })
  const names = fs
    .readdirSync('src', { recursive: true })
    .filter((file) => /(?<!\.d)\.ts$/.test(file))
    .map((file) => file.replaceAll(path.sep, '/').slice(0, -3))
    .filter((name) => parts.length === 0 || parts.includes(CORE.test(name) ? 'core' : name.split('/')[0]))
  await Promise.all(
    names.map(async (name) => {
      write(`dist/${name}.js`, await compile(name, SPECIAL[name]))
      const target = Object.values(manifest.exports).find(
        (entry) => entry.require?.types === `./dist/${name}.d.ts`,
      )
      if (target) await buildEntry(name, target)
    }),
  )
  if (parts.length > 0) return
  const tsc = path.join(path.dirname(require.resolve('typescript/package.json')), 'bin', 'tsc')
  // Not on stdout, where `npm pack` prints the name of the tarball.
  execFileSync(process.execPath, [tsc], { stdio: ['ignore', process.stderr, process.stderr] })
  pruneTypes()
}

main(process.argv.slice(2))
