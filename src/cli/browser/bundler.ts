import { realpathSync } from 'node:fs'
import { isBuiltin } from 'node:module'
import { basename, dirname, isAbsolute, join, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import type { BuildFailure, BuildOptions, Loader, Message } from 'esbuild'
import type { Place } from '../../core/host.js'
import { PACKAGE_FOLDER } from '../../hosts/node/paths.js'
import { specifierOf } from '../files/load.js'
import { type BundleUse, CommonJs, type Mapped, type SloppyModule } from './commonjs.js'
import { BROWSER_BUILD, libraryEntry, libraryOfPage, needsNode } from './library.js'

/** Code that a browser can run, with its source map and the styles that it imports. */
export interface Bundle extends Mapped {
  code: string
  css: string | undefined
  /** Its CommonJS modules that run as scripts of their own. */
  sloppyModules: SloppyModule[]
}

/** A mistake in the code of a test, which keeps it from being bundled. */
export class BundleError extends Error {
  constructor(
    message: string,
    readonly place: Place | undefined,
  ) {
    super(message)
  }
}

const ASSETS = 'avif gif ico jpeg jpg mp3 mp4 otf png svg ttf wav webm webp woff woff2'.split(' ')
const ASSET_LOADERS = Object.fromEntries(ASSETS.map((extension) => [`.${extension}`, 'dataurl' as Loader]))

/** Makes the library, and the scripts of a project, into code for a browser. */
export class Bundler {
  private readonly plugin = libraryOfPage()
  private readonly commonJs: CommonJs

  /** `withSources` puts the sources into the maps, for the developer tools. */
  constructor(
    private readonly esbuild: typeof import('esbuild'),
    private readonly cwd: string,
    private readonly withSources: boolean,
  ) {
    this.commonJs = new CommonJs(esbuild, this.forProject)
  }

  /** The library as one script. */
  async library(): Promise<string> {
    const { outputFiles } = await this.esbuild.build({
      ...this.common,
      write: false,
      stdin: { contents: libraryEntry(), resolveDir: BROWSER_BUILD },
      format: 'iife',
      minifyWhitespace: true,
      legalComments: 'none',
    })
    return outputFiles[0]?.text ?? ''
  }

  /** A module that runs the `--import` modules, and then the test file at `path`. */
  test(path: string, imports: string[]): Promise<Bundle> {
    const entry =
      imports.length > 0 ? this.importing([...this.preloads(imports), path]) : { entryPoints: [path] }
    return this.bundle(path, { ...entry, format: 'esm' }, { main: realpathSync(path), mayEval: true })
  }

  /** A module that a page loads. `mayEval` says whether the page allows `eval`. */
  module(path: string, mayEval: boolean): Promise<Bundle> {
    return this.bundle(path, { entryPoints: [path], format: 'esm' }, { mayEval })
  }

  /** The `--import` modules as a classic script, which can run before the scripts of a page. */
  classic(imports: string[], mayEval: boolean): Promise<Bundle> {
    const options: BuildOptions = {
      ...this.importing(this.preloads(imports)),
      format: 'iife',
      banner: { js: 'if (window === top) try {' },
      footer: { js: '} catch (error) { reportError(error) }' },
    }
    return this.bundle(join(this.cwd, 'imports'), options, { mayEval })
  }

  private get forProject(): BuildOptions {
    return {
      ...this.common,
      sourcesContent: this.withSources,
      // Tests compare the names of classes and functions, which bundling may change.
      keepNames: true,
      jsx: 'automatic',
      loader: ASSET_LOADERS,
    }
  }

  private get common(): BuildOptions {
    return {
      absWorkingDir: this.cwd,
      // The optional peers may be installed in the project, and not beside the library.
      nodePaths: [join(this.cwd, 'node_modules')],
      bundle: true,
      platform: 'browser',
      target: 'chrome120',
      define: { global: 'globalThis' },
      logLevel: 'silent',
    }
  }

  /** What the command's own plugins preload prepares Node for a DOM, and is left out. */
  private preloads(imports: string[]): string[] {
    return imports
      .map((module) => specifierOf(module, this.cwd))
      .map((module) => (module.startsWith('file:') ? fileURLToPath(module) : module))
      .filter((module) => !module.startsWith(join(PACKAGE_FOLDER, 'dist')))
  }

  private importing(modules: string[]): BuildOptions {
    const contents = modules.map((module) => `import ${JSON.stringify(module)}`).join('\n')
    // Otherwise `"sideEffects": false` in the project's package.json would drop these imports, tests and all.
    return { stdin: { contents, resolveDir: this.cwd, sourcefile: '--import' }, ignoreAnnotations: true }
  }

  private async bundle(path: string, options: BuildOptions, use: BundleUse): Promise<Bundle> {
    const folder = dirname(path)
    const sloppyModules: SloppyModule[] = []
    try {
      const { outputFiles } = await this.esbuild.build({
        ...this.forProject,
        ...options,
        write: false,
        outfile: join(folder, `${basename(path)}.bundle.js`),
        sourcemap: 'external',
        plugins: [this.plugin, this.commonJs.plugin(use, (module) => sloppyModules.push(module))],
      })
      const output = (end: string): string | undefined =>
        outputFiles.find((file) => file.path.endsWith(end))?.text
      const [code = '', map = '', css] = ['.js', '.js.map', '.css'].map(output)
      return { code, map, css, folder, sloppyModules }
    } catch (error) {
      const [first] = (error as BuildFailure).errors ?? []
      throw first ? this.explain(first) : error
    }
  }

  private explain({ text, location }: Message): BundleError {
    const missing = /^Could not resolve "(.*)"$/.exec(text)?.[1] ?? ''
    const cause = isBuiltin(missing) ? needsNode(missing) : text
    if (!location || basename(location.file) === '--import')
      return new BundleError(`--import: ${cause}`, undefined)
    const { file, line, column } = location
    if (resolve(this.cwd, file).startsWith(BROWSER_BUILD) && missing !== '' && !isAbsolute(missing)) {
      const name = /^(?:@[^/]+\/)?[^/]+/.exec(missing)?.[0]
      return new BundleError(`a package is not installed. Run: npm install --save-dev ${name}`, undefined)
    }
    return new BundleError(`${file}:${line}: ${cause}`, { file, line, column: column + 1 })
  }
}
