// Gives stacks the lines of the source. Node's own way to do that decodes each map as its file loads.
import { SourceMap, type SourceMapping } from 'node:module'
import { parseJson } from '../disk.js'

/** For each script, its map, or the way to get the map's JSON. */
const maps = new Map<string, SourceMap | (() => string)>()

function mapOf(script: string): SourceMap | undefined {
  const known = maps.get(script)
  if (typeof known === 'function')
    maps.set(script, new SourceMap({ ...parseJson(known()), sources: [script] }))
  return maps.get(script) as SourceMap | undefined
}

/** The frame as V8 writes it, and as it is to read. */
function textsOf(site: NodeJS.CallSite): [written: string, mapped: string] | undefined {
  const [script, line, column] = [site.getFileName(), site.getLineNumber(), site.getColumnNumber()]
  const entry: Partial<SourceMapping> | undefined =
    script && line && column ? mapOf(script)?.findEntry(line - 1, column - 1) : undefined
  if (entry?.originalLine === undefined) return undefined
  return [
    `${script}:${line}:${column}`,
    `${script}:${entry.originalLine + 1}:${(entry.originalColumn ?? 0) + 1}`,
  ]
}

function install(): void {
  // From Node 22 on, this is Node's own function, which knows the maps of other files.
  const usual = Error.prepareStackTrace
  const format = (error: Error, sites: NodeJS.CallSite[]): string =>
    [Error.prototype.toString.call(error), ...sites].join('\n    at ')
  Error.prepareStackTrace = (error, sites) => {
    const stack = (usual ?? format)(error, sites)
    if (typeof stack !== 'string') return stack
    // The frames are the last lines, in order.
    const lines = stack.split('\n')
    for (const [index, site] of sites.entries()) {
      const [written, mapped = ''] = textsOf(site) ?? []
      const at = lines.length - sites.length + index
      if (written && lines[at]) lines[at] = lines[at].replace(written, () => mapped)
    }
    return lines.join('\n')
  }
}

/** Has the frames of a script show the places that its map leads to. */
export function mapStacksOf(script: string, map: () => string): void {
  if (maps.size === 0) install()
  maps.set(script, map)
}
