// Has CommonJS behave in a bundle as it does on Node. A bundle is an ES module, so all code in it is strict, and it
// has no main module. A module that is not strict is therefore compiled alone, and run by `eval`. The bundle keeps a
// stub in its place, which imports what the module imports.
import { readFileSync } from 'node:fs'
import { basename, dirname, extname } from 'node:path'
import type { BuildOptions, ImportKind, OnLoadArgs, OnLoadResult, Plugin, PluginBuild } from 'esbuild'
import { ORIGIN } from '../../hosts/browser/protocol.js'

/** The source map of some code. */
export interface Mapped {
  map: string
  /** The folder that the paths in the map start from. */
  folder: string
}

/** A CommonJS module that is not strict. */
export interface SloppyModule extends Mapped {
  /** The path of the URL that its stack frames have. */
  pathname: string
  stub: string
}

/** What a bundle is for. */
export interface BundleUse {
  /** The real path of the main module, if there is one. */
  main?: string
  /** Whether its page allows `eval`. If not, all its code is strict. */
  mayEval: boolean
}

/** Stands for `import` in `import()`. It is as long as that word, so that the source map stays right. */
const IMPORT = '$mport'
/** In any other module these are undefined. */
const IN_MAIN = { 'require.main': 'module', 'import.meta.main': 'true' }

/** Compiles the CommonJS modules of a run, each of them once. */
export class CommonJs {
  private readonly compiled = new Map<string, Promise<SloppyModule | undefined>>()

  constructor(
    private readonly esbuild: typeof import('esbuild'),
    private readonly options: BuildOptions,
  ) {}

  /** The plugin for one bundle. `onSloppy` hears of each module that gets a stub. */
  plugin({ main, mayEval }: BundleUse, onSloppy: (module: SloppyModule) => void): Plugin {
    const load = async (build: PluginBuild, { path }: OnLoadArgs): Promise<OnLoadResult | undefined> => {
      const source = readFileSync(path, 'utf8')
      const isMain = path === main
      const sloppy = mayEval && (await this.sloppyModule(build, path, source, isMain))
      if (sloppy) onSloppy(sloppy)
      // The pattern only spares most test files a second compilation.
      const mayAskForMain = isMain && /\b(?:require|meta)\W+main\b/.test(source)
      const contents = sloppy ? sloppy.stub : mayAskForMain ? await this.asMain(path) : undefined
      return contents === undefined ? undefined : { contents }
    }
    return {
      name: 'commonjs',
      setup: (build) =>
        build.onLoad({ filter: /\.(?:[cm]?[jt]s|[jt]sx)$/, namespace: 'file' }, (file) => load(build, file)),
    }
  }

  private async sloppyModule(
    build: PluginBuild,
    path: string,
    source: string,
    isMain: boolean,
  ): Promise<SloppyModule | undefined> {
    const key = `${isMain} ${path}\n${source}`
    if (!this.compiled.has(key)) {
      const pathname = `/__tapwright/commonjs/${this.compiled.size}/${encodeURIComponent(basename(path))}`
      const compile = async (): Promise<SloppyModule | undefined> =>
        (await isStrict(source)) ? undefined : this.compile(build, path, pathname, isMain)
      // The bundler meets the same mistake in the file, and reports it.
      this.compiled.set(
        key,
        compile().catch(() => undefined),
      )
    }
    return this.compiled.get(key)
  }

  /** Compiles a file without what it imports, and gives nothing unless it is CommonJS that is not strict. */
  private async compile(
    bundle: PluginBuild,
    path: string,
    pathname: string,
    isMain: boolean,
  ): Promise<SloppyModule | undefined> {
    const found = new Set<string>()
    const keepOut = (build: PluginBuild): void =>
      build.onResolve({ filter: /^/ }, async ({ path: specifier, kind, importer, resolveDir }) => {
        if (kind === 'entry-point') return undefined
        // esbuild decides about what is not found, which is no mistake inside a `try`.
        if ((await bundle.resolve(specifier, { kind, importer, resolveDir })).errors.length > 0)
          return undefined
        found.add(specifier)
        return { external: true }
      })
    const { outputFiles, metafile } = await this.esbuild.build({
      ...this.alone(path, isMain),
      write: false,
      metafile: true,
      format: 'cjs',
      sourcemap: 'external',
      banner: { js: `(function (exports, require, module, ${IMPORT}) {` },
      plugins: [{ name: 'imports', setup: keepOut }],
    })
    const [map = '', code = ''] = ['.map', '.js'].map(
      (end) => outputFiles.find((file) => file.path.endsWith(end))?.text,
    )
    const [input, ...others] = Object.values(metafile.inputs)
    const imports = input?.imports.filter(({ path }) => found.has(path)) ?? []
    const isModule = input?.format === 'esm' || imports.some(({ kind }) => kind === 'import-statement')
    // A `require` of a computed path brings in more files.
    if (isModule || others.length > 0) return undefined
    const script = `${await withOwnImport(`${code}})`)}\n//# sourceURL=${ORIGIN}${pathname}`
    return { pathname, map, folder: dirname(path), stub: stubOf(script, imports, isMain) }
  }

  /** The code of the test file, in which it knows that it is the main module. */
  private async asMain(path: string): Promise<string | undefined> {
    const options = { ...this.alone(path, true), bundle: false, sourcemap: 'inline' } as const
    const built = await this.esbuild.build({ ...options, write: false }).catch(() => undefined)
    return built?.outputFiles[0]?.text
  }

  private alone(path: string, isMain: boolean): BuildOptions {
    return {
      ...this.options,
      // By a relative path, so that a file which the `browser` field of its package turns off stays empty.
      absWorkingDir: dirname(path),
      entryPoints: [`./${basename(path)}`],
      outfile: `${path}.alone.js`,
      define: { ...this.options.define, ...(isMain && IN_MAIN) },
      // The `strict` of a tsconfig.json would make JavaScript strict too.
      ...(/^\.c?js$/.test(extname(path)) && { tsconfigRaw: {} }),
    }
  }
}

async function lex(code: string): Promise<ReturnType<typeof import('es-module-lexer').parse>> {
  const { init, parse }: typeof import('es-module-lexer') = require('es-module-lexer')
  await init()
  return parse(code)
}

/** Whether a file is certainly strict: it starts with the directive, or is an ES module. */
async function isStrict(source: string): Promise<boolean> {
  const { tokenizer }: typeof import('acorn') = require('acorn')
  try {
    const { start, end } = tokenizer(source, { ecmaVersion: 'latest' }).getToken()
    return ['"use strict"', "'use strict'"].includes(source.slice(start, end)) || (await lex(source))[3]
  } catch {
    // The lexer does not know JSX.
    return false
  }
}

async function withOwnImport(code: string): Promise<string> {
  const [imports] = await lex(code)
  return imports
    .filter(({ type }) => type === 'dynamic')
    .reduce((text, { importStart: at }) => text.slice(0, at) + IMPORT + text.slice(at + IMPORT.length), code)
}

/** A module that evaluates `script`, and calls the function that it gives. */
function stubOf(script: string, imports: { kind: ImportKind; path: string }[], isMain: boolean): string {
  const loader = (wanted: ImportKind, call: string): string => {
    const names = new Set(
      imports.filter(({ kind }) => kind === wanted).map(({ path }) => JSON.stringify(path)),
    )
    const cases = [...names].map((name) => `name === ${name} ? ${call}(${name}) : `)
    return `(name) => ${cases.join('')}${call}(name)`
  }
  return `module.parent = ${isMain ? 'null' : '{}'}
const load = Object.assign(${loader('require-call', 'require')}, { main: ${isMain ? 'module' : 'undefined'} })
const run = (0, eval)(${JSON.stringify(script)})
run.call(exports, exports, load, module, ${loader('dynamic-import', 'import')})`
}
