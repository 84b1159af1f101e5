// Builds dist/ from src/.
//
// The core becomes one file, because every file that Node loads adds to the start of a test run.
// The rest is compiled file by file, so that it loads only as far as it is used. All of it is
// CommonJS, with a thin ES module in front of each entry point: `require` and `import` get one copy.
//
// `node .scripts/build.js dom sql` rebuilds just those folders of src/, without types.
const { execFileSync } = require('node:child_process')
const fs = require('node:fs')
const path = require('node:path')
const esbuild = require('esbuild')
const manifest = require('../package.json')

const CORE = /^(?:(?:values|expect|run|tap|host|dsl)\/|(?:shared|config)$)/
const OPTIONS = { platform: 'node', target: 'node20.19', format: 'cjs', write: false, logLevel: 'warning' }

process.chdir(path.join(__dirname, '..'))
const modules = fs
  .readdirSync('src', { recursive: true })
  .filter((file) => /(?<!\.d)\.ts$/.test(file))
  .map((file) => file.replaceAll(path.sep, '/').slice(0, -3))
const entries = Object.values(manifest.exports).flatMap(
  (target) => target.require?.default.slice(7, -3) ?? [],
)

function write(file, text) {
  const target = path.join('dist', file)
  fs.mkdirSync(path.dirname(target), { recursive: true })
  // A test that is running sees the old file or the new one, never half of one.
  fs.writeFileSync(`${target}.${process.pid}`, text, { mode: text.startsWith('#!') ? 0o755 : 0o644 })
  fs.renameSync(`${target}.${process.pid}`, target)
}

function bundleCore() {
  const names = modules.filter((name) => CORE.test(name))
  const contents = names.map((name) => `export * as "${name}" from './${name}.js'`).join('\n')
  const stdin = { contents, resolveDir: 'src' }
  write(
    'core.js',
    esbuild.buildSync({ ...OPTIONS, stdin, bundle: true, packages: 'external' }).outputFiles[0].text,
  )
}

function compile(name) {
  const folder = path.posix.dirname(name)
  const core = `./${path.posix.relative(folder, 'core.js')}`
  const { text } = esbuild.buildSync({ ...OPTIONS, entryPoints: [`src/${name}.ts`] }).outputFiles[0]
  const linked = text.replace(/require\("(\.[^"]*)\.js"\)/g, (call, specifier) => {
    const target = path.posix.join(folder, specifier)
    return CORE.test(target) ? `require("${core}")["${target}"]` : call
  })
  write(`${name}.js`, linked)
}

function addEsmFront(name) {
  const source = `src/${name}.ts`
  const target = `./${path.posix.basename(name)}.js`
  // `import` of a CommonJS file would have Node scan all its text for names first.
  const load = `process.getBuiltinModule('node:module').createRequire(import.meta.url)('${target}')`
  if (/^export = /m.test(fs.readFileSync(source, 'utf8'))) {
    write(`${name}.mjs`, `const main = ${load}\nexport default main\nexport const { test } = main\n`)
    write(
      `${name}.d.mts`,
      `import main from '${target}'\nexport default main\nexport const test: typeof main\n`,
    )
    return
  }
  const { metafile } = esbuild.buildSync({ ...OPTIONS, format: 'esm', entryPoints: [source], metafile: true })
  const names = Object.values(metafile.outputs)[0].exports
  write(
    `${name}.mjs`,
    `const all = ${load}\nexport default all\nexport const { ${names.join(', ')} } = all\n`,
  )
  write(`${name}.d.mts`, `import * as all from '${target}'\nexport default all\nexport * from '${target}'\n`)
}

const chosen = process.argv.slice(2)
const isChosen = (name) => chosen.length === 0 || chosen.includes(name.split('/')[0])
if (chosen.length === 0) fs.rmSync('dist', { recursive: true, force: true })
if (isChosen('core')) bundleCore()
for (const name of modules.filter((name) => !CORE.test(name) && isChosen(name))) {
  compile(name)
  if (entries.includes(name)) addEsmFront(name)
}
if (chosen.length === 0) {
  const tsc = path.join(path.dirname(require.resolve('typescript/package.json')), 'bin', 'tsc')
  execFileSync(process.execPath, [tsc], { stdio: ['ignore', process.stderr, process.stderr] })
}
