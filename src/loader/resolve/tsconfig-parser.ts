// Reads a tsconfig.json with get-tsconfig, and notes what the result depends on.
import { createFilesMatcher, createPathsMatcher, parseTsconfig, type TsConfigResult } from 'get-tsconfig'
import { entryAt, followLinks, readSource } from '../disk.js'

/** A tsconfig.json with all that it extends. */
export interface Tsconfig extends TsConfigResult {
  /** Its `paths` and `baseUrl`, as patterns with absolute targets. */
  aliases: Record<string, string[]>
}

/** What a config was made from: the text of each file that was read, and what is at each path that was tried. */
export interface TsconfigInputs {
  texts: Record<string, string>
  entries: Record<string, string | null>
  /** Where each link led. */
  links: Record<string, string>
}

/** get-tsconfig asks its cache before each use of the disk, with a key such as `readFileSync:/a/b.json:utf8`. */
const DISK_USE = /^(\w+Sync):(.*?)(?::utf8)?$/s

/** A cache for get-tsconfig that notes its uses of the disk, and decodes the files for it. */
class Recorder extends Map<string, string> {
  readonly inputs: TsconfigInputs = { texts: {}, entries: {}, links: {} }

  override get(key: string): string | undefined {
    const [, call, path] = DISK_USE.exec(key) ?? []
    if (path === undefined) return super.get(key)
    const entry = entryAt(path)
    this.inputs.entries[path] = entry ?? null
    if (entry) this.inputs.links[path] = followLinks(path)
    if (call !== 'readFileSync' || entry !== 'file') return super.get(key)
    this.inputs.texts[path] ??= readSource(path)
    return this.inputs.texts[path]
  }
}

/** The config at `path`. There are no `inputs` if they could not be followed, and then it must not be cached. */
export function parse(path: string): { tsconfig: Tsconfig; inputs: TsconfigInputs | undefined } {
  const recorder = new Recorder()
  const config = parseTsconfig(path, recorder)
  const { paths, baseUrl } = config.compilerOptions ?? {}
  const match = createPathsMatcher({ path, config })
  // A pattern matches itself, which gives its targets as absolute paths with their `*` still in them.
  const patterns = [...Object.keys(paths ?? {}), ...(baseUrl === undefined ? [] : ['*'])]
  const aliases = Object.fromEntries(patterns.map((pattern) => [pattern, match?.(pattern) ?? []]))
  const { inputs } = recorder
  return { tsconfig: { path, config, aliases }, inputs: path in inputs.texts ? inputs : undefined }
}

/** Whether `files`, `include` and `exclude` make the file a part of the config's project. */
export function includes(tsconfig: Tsconfig, file: string): boolean {
  // Left to itself, the library would write a file to learn whether case matters.
  return createFilesMatcher(tsconfig, process.platform === 'linux')(file) !== undefined
}
