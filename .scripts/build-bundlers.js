// Builds dist/bundlers/: the entry points that tests import most, as plain ES modules with all that they may load
// built in. A bundler can follow these, which it cannot do with the late `require` calls of the build for Node.
const path = require('node:path')

const BUILT_IN_MODULE = '\0built-in:'

/** These are only needed by what cannot work in a bundle anyway, since it reads the project's sources. */
const LEFT_OUT = /^(?:get-tsconfig|yaml)$/

/** What CommonJS would give. No file lies in that folder, so no frame of the bundle is taken for the library's. */
const PRELUDE = `const __tapwright = {
  folder: '/tapwright/dist',
  require: process.getBuiltinModule('node:module').createRequire(process.getBuiltinModule('node:path').resolve(process.argv[1] ?? 'index.js')),
}`

const plugin = {
  name: 'own-modules',
  resolveId(specifier, importer) {
    if (importer === undefined) return path.resolve(specifier)
    if (require('node:module').isBuiltin(specifier) || LEFT_OUT.test(specifier))
      return `${BUILT_IN_MODULE}${specifier}.cjs`
    if (!specifier.startsWith('.') || !importer.endsWith('.ts')) return null
    return path.resolve(importer, '..', specifier).replace(/\.js$/, '.ts')
  },
  load(id) {
    if (!id.startsWith(BUILT_IN_MODULE)) return null
    const name = id.slice(BUILT_IN_MODULE.length, -'.cjs'.length)
    return `module.exports = ${LEFT_OUT.test(name) ? '__tapwright.require' : 'process.getBuiltinModule'}('${name}')`
  },
}

module.exports = async function buildForBundlers({ banner, names }) {
  const { build } = await import('rolldown')
  const all = '\0all'
  const getters = names.map(
    (name) => `'${name}': () => require(${JSON.stringify(path.resolve(`src/${name}.ts`))})`,
  )
  const entry = {
    name: 'entry',
    resolveId: (id) => (id === all ? id : null),
    load: (id) => (id === all ? `export default { ${getters.join(', ')} }` : null),
  }
  await build({
    input: all,
    platform: 'neutral',
    resolve: { mainFields: ['main'], conditionNames: ['node', 'require', 'import'] },
    plugins: [entry, plugin],
    transform: {
      target: 'node20.19',
      define: {
        __dirname: '__tapwright.folder',
        __filename: '__tapwright.folder',
        'require.resolve': '__tapwright.require.resolve',
        'require.cache': '__tapwright.require.cache',
      },
    },
    output: {
      file: 'dist/bundlers/all.mjs',
      format: 'esm',
      intro: PRELUDE,
      // The names of classes show in messages.
      minify: { mangle: { keepNames: { class: true, function: false } } },
      comments: { legal: true },
      postBanner: banner,
    },
  })
}
