// Coverage on Bun. Its profiler counts places in code that it has compiled and does not show, so the source gets
// counters as it is loaded. This runs in any program that a test starts, and so must load nothing of the core.
import { randomUUID } from 'node:crypto'
import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { join, sep } from 'node:path'
import { pathToFileURL } from 'node:url'
import type { ProcessProfile } from './formats.js'
import type { CodeBlock } from './instrument.js'

/** The environment variable that has a `BunOrder`, as JSON. */
export const ORDER_VARIABLE = 'TAPWRIGHT_BUN_COVERAGE'

/** What the command tells the Bun processes of its run. */
export interface BunOrder {
  /** Where to write the profile. */
  folder: string
  /** The project's folder. Nothing outside it is reported. */
  root: string
  /** The id of the command's process. */
  command: number
}

type OnLoad = (options: { filter: RegExp }, load: (module: { path: string }) => object) => void
declare const Bun: { plugin(plugin: { name: string; setup(build: { onLoad: OnLoad }): void }): void }

/** The global function that counts. Code that is sent elsewhere as text does not find it there, and still runs. */
const COUNT = '__tapwrightCount'

// Taken now, because a test may replace them.
const { stringify } = JSON
const [read, write] = [readFileSync, writeFileSync]

/**
 * Measures the project's files that this process loads from now on. The function that it returns writes the profile.
 * Test files get no counters, so that the columns of their failures and inline snapshots stay true.
 */
export function profileBun({ folder, root }: BunOrder, isTest: (file: string) => boolean): () => void {
  const { instrument, functionsOf }: typeof import('./instrument.js') = require('./instrument.js')
  const scripts: { file: string; blocks: CodeBlock[] }[] = []
  const unmeasured: Record<string, string> = {}
  const value = (script: number, block: number): void => {
    const counted = scripts[script]?.blocks[block]
    if (counted) counted.count++
  }
  Object.defineProperty(globalThis, COUNT, { value })

  function withCounters(source: string, file: string): string {
    try {
      const { code, blocks } = instrument(
        source,
        file,
        (block) => `globalThis.${COUNT}?.(${scripts.length},${block})`,
      )
      scripts.push({ file, blocks })
      return code
    } catch (error) {
      const { name, message } = error as Error
      const advice = `it cannot be parsed to add counters on Bun: ${message}. If it is valid, add it to exclude`
      unmeasured[file] = name === 'SyntaxError' ? advice : message
      return source
    }
  }

  const start = join(root, sep).replace(/[^\w/]/g, (character) => `[${character.replace(/[\\\]^]/, '\\$&')}]`)
  const filter = new RegExp(
    `^${start}(?!(?:.*[\\\\/])?node_modules[\\\\/]).*\\.(?:[cm]?[jt]s|[jt]sx)(?:\\?.*)?$`,
  )
  const load = ({ path }: { path: string }): object => {
    const file = path.replace(/(?<=\.\w+)\?.*$/, '')
    const source = read(file, 'utf8')
    // V8 has no counts for an empty file either.
    return {
      contents: isTest(file) || source === '' ? source : withCounters(source, file),
      loader: loaderOf(file),
    }
  }
  Bun.plugin({ name: 'tapwright coverage', setup: (build) => build.onLoad({ filter }, load) })

  return () => {
    const result = scripts.map(({ file, blocks }, index) => ({
      scriptId: String(index),
      url: pathToFileURL(file).href,
      functions: functionsOf(blocks),
    }))
    const profile: ProcessProfile = { result, unmeasured }
    // A program that outlives the run finds the folder gone.
    if (existsSync(folder)) write(join(folder, `${randomUUID()}.json`), stringify(profile))
  }
}

/** How Bun reads a file of this name by itself. */
function loaderOf(file: string): string {
  if (file.endsWith('ts')) return 'ts'
  return file.endsWith('.tsx') ? 'tsx' : /\.[cm]js$/.test(file) ? 'js' : 'jsx'
}
