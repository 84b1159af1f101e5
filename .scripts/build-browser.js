// Builds dist/browser/ from the same entry points as the build for Node, with a stand-in for each module that needs
// Node. Bundlers find it through the `browser` conditions of package.json, and `tapwright --browser` runs it.
const fs = require('node:fs')
const { isBuiltin } = require('node:module')
const path = require('node:path')
const manifest = require('../package.json')
const isExternal = require('./external.js')

const FOLDER = './dist/browser/'

/** The clock asks for modules of Node that it does not need in a browser, and webpack would refuse to bundle it. */
const CLOCK = '@sinonjs/fake-timers'
const NOTHING = '\0nothing'

const isOwn = (file) => file?.endsWith('.ts') === true
const sourceOf = (name) => path.resolve('src', `${name}.ts`)

/** The module that takes the place of one that needs Node. It lies beside it, as `name.browser.ts`. */
function standInFor(file) {
  if (file === sourceOf('hosts/node/index')) return sourceOf('hosts/browser/index')
  const standIn = file.replace(/\.ts$/, '.browser.ts')
  return fs.existsSync(standIn) ? standIn : file
}

/** Resolves the source's own imports. A late `require` is built in, and still runs its module only when called. */
function ownModules() {
  return {
    name: 'own-modules',
    resolveId(specifier, importer) {
      if (importer === undefined) return specifier
      if (!isOwn(importer)) return isBuiltin(specifier) ? NOTHING : null
      if (!specifier.startsWith('.')) return null
      const id = path.resolve(importer, '..', specifier).replace(/\.js$/, '.ts')
      return standInFor(id)
    },
    load: (id) => (id === NOTHING ? 'module.exports = undefined' : null),
  }
}

/** Writes the ES module for an entry point. It loads the CommonJS file, so a bundle has one copy of the code. */
function writeEsModule(name, { exports }) {
  // Only tape's entry is a function, as tape's own is.
  const names = /^export = /m.test(fs.readFileSync(sourceOf(name), 'utf8')) ? ['test'] : exports
  fs.writeFileSync(
    `${FOLDER}${name}.mjs`,
    `import all from './${path.posix.basename(name)}.js'
export const { ${names.join(', ')} } = all
export default all
`,
  )
}

module.exports = async function buildBrowser({ banner }) {
  const { build } = await import('rolldown')
  const entries = Object.values(manifest.exports)
    .filter((target) => target.browser)
    .map((target) => target.require.default.slice('./dist/'.length, -'.js'.length))
  const { output } = await build({
    input: {
      ...Object.fromEntries(entries.map((name) => [name, sourceOf(name)])),
      // These two serve the command alone.
      runner: sourceOf('cli/browser/in-page/runner'),
      'extensions/react/testing-library': sourceOf('extensions/react/testing-library'),
    },
    platform: 'browser',
    external: (id, importer) => isOwn(importer) && isExternal(id) && id !== CLOCK,
    plugins: [ownModules()],
    transform: { target: 'es2022' },
    output: {
      dir: FOLDER,
      format: 'cjs',
      // Without the mark of an ES module, all bundlers agree on what the default import is.
      esModule: false,
      strict: true,
      externalLiveBindings: false,
      generatedCode: { symbols: false },
      chunkFileNames: 'shared/[name].js',
      comments: { legal: true, jsdoc: false, annotation: false },
      banner,
    },
  })
  for (const name of entries)
    writeEsModule(
      name,
      output.find(({ fileName }) => fileName === `${name}.js`),
    )
}
