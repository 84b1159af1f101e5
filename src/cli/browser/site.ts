import { SourceMap } from 'node:module'
import { basename, relative, resolve, sep } from 'node:path'
import type { Place } from '../../core/host.js'
import { readSource, type Source } from '../../extensions/dom/source.js'
import { LOCATE_PATH, ORIGIN } from '../../hosts/browser/protocol.js'
import { fullPath, shortPath } from '../../hosts/node/paths.js'
import { locate, readSource as sourceText } from '../../hosts/node/stacks/frames.js'
import { kindOf } from '../files/kinds.js'
import { type Bundle, BundleError, type Bundler } from './bundler.js'
import type { Mapped } from './commonjs.js'
import { decodePath, fileAt, isFileIn, type Served, serveFile, textAs } from './files.js'
import { hasSecurityPolicy, withModuleEnds } from './html.js'
import { BROWSER_BUILD } from './library.js'

const IMPORTS_PATH = '/__tapwright/imports.js'

/** Whether a file is of a kind that a browser runs. The other kinds are for Node, or for another program. */
export function runsInBrowser(file: string): boolean {
  return ['html', 'script', 'typescript'].includes(kindOf(file))
}

/** How a page starts on a test file. */
export interface StartPage {
  url: string
  runs: { script: string } | { html: string }
  /** A script to run after the library's, and before those of the page. */
  preload?: string | undefined
}

/** All that is served for one test file: the project's files, and the bundles that are made of them. */
export class FileSite {
  /** What is made for this file, by the path of its URL. */
  private readonly made = new Map<string, Served>()
  private readonly maps = new Map<string, Mapped & { decoded?: SourceMap }>()
  private readonly located = new Set<string>()
  private page: Source | undefined

  /** `onError` hears why a module that a page asks for cannot be bundled. */
  constructor(
    private readonly file: string,
    private readonly root: string,
    private readonly imports: string[],
    private readonly bundler: Bundler,
    private readonly onError: (error: unknown) => void,
  ) {}

  /** Reads or bundles the test file as it is now, and throws if that cannot be done. */
  async prepare(): Promise<StartPage> {
    this.made.clear()
    const path = resolve(this.root, this.file)
    const parts = relative(this.root, path).split(sep)
    const { href, pathname } = new URL(parts.map(encodeURIComponent).join('/'), ORIGIN)
    if (kindOf(path) !== 'html') {
      const { css } = this.add(pathname, await this.bundler.test(path, this.imports))
      if (css !== undefined) this.made.set(`${pathname}.css`, textAs('css', css))
      const styles = css === undefined ? '' : `<link rel="stylesheet" href="${pathname}.css">`
      this.made.set('/', textAs('html', `<!DOCTYPE html><html><head>${styles}</head><body></body></html>`))
      return { url: `${ORIGIN}/`, runs: { script: href } }
    }
    this.page = readSource(path)
    if (!isFileIn(this.root, path))
      throw new BundleError('only the files inside the working directory are served to a browser', undefined)
    this.made.set(pathname, textAs('html', withModuleEnds(this.page.html)))
    const startPage = { url: href, runs: { html: this.page.html } }
    if (this.imports.length === 0) return startPage
    const { code } = this.add(IMPORTS_PATH, await this.bundler.classic(this.imports, this.mayEval))
    return { ...startPage, preload: `${code}\n//# sourceURL=${ORIGIN}${IMPORTS_PATH}` }
  }

  /** The answer to a request on the page's own origin, if there is such a file. */
  async answer({ pathname, searchParams }: URL): Promise<Served | undefined> {
    if (pathname === LOCATE_PATH) return textAs('json', JSON.stringify(this.lookUp(searchParams)))
    if (this.made.has(pathname)) return this.made.get(pathname)
    const path = fileAt(pathname, this.root, this.page)
    if (path === undefined) return undefined
    if (kindOf(path) !== 'typescript') return serveFile(path, this.page)
    try {
      this.add(pathname, await this.bundler.module(path, this.mayEval))
    } catch (error) {
      this.onError(error)
    }
    return this.made.get(pathname)
  }

  private get mayEval(): boolean {
    return !this.page || !hasSecurityPolicy(this.page.html)
  }

  private add(pathname: string, bundle: Bundle): Bundle {
    for (const module of bundle.sloppyModules) this.maps.set(module.pathname, module)
    this.maps.set(pathname, bundle)
    this.made.set(pathname, textAs('js', `${bundle.code}//# sourceMappingURL=${basename(pathname)}.map\n`))
    this.made.set(`${pathname}.map`, textAs('map', bundle.map))
    return bundle
  }

  /** What a page asks when it describes a failure: a place, or the text of a file that an answer has named. */
  private lookUp(query: URLSearchParams): Place | string | null {
    const file = query.get('source')
    if (file !== null) {
      const isServed = this.located.has(file) && isFileIn(this.root, fullPath(file))
      return (isServed && sourceText(file)) || null
    }
    const [line = 1, column = 1] = ['line', 'column'].map((name) => Number(query.get(name)))
    const place = this.locate(new URL(query.get('url') ?? ''), line, column)
    if (place) this.located.add(place.file)
    return place
  }

  /** Where a place in a served file was written, or `null` if that is in the library or in the bundler's own code. */
  private locate({ pathname, href }: URL, line: number, column: number): Place | null {
    const bundle = this.maps.get(pathname)
    if (!bundle) return locate({ file: fileAt(pathname, this.root, this.page) ?? href, line, column })
    bundle.decoded ??= new SourceMap(JSON.parse(bundle.map))
    const entry = bundle.decoded.findEntry(line - 1, column - 1)
    if (!('originalSource' in entry) || entry.generatedLine !== line - 1) return null
    const file = resolve(bundle.folder, decodePath(entry.originalSource))
    if (file.startsWith(BROWSER_BUILD)) return null
    return { file: shortPath(file), line: entry.originalLine + 1, column: entry.originalColumn + 1 }
  }
}
