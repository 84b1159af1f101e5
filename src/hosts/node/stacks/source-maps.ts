import type { SourceMap } from 'node:module'
import { fileURLToPath, pathToFileURL } from 'node:url'
import type { Place } from '../../../core/host.js'
import { Buffer, process, realFs } from '../real.js'

const { readFileSync } = realFs
const maps = new Map<string, { map: SourceMap; base: URL } | undefined>()

/** Where a place in compiled code was written, if its file has a source map. */
export function original(place: Place): Place {
  const { file, line, column } = place
  // With source maps turned on, the runtime has done this already.
  if (process.sourceMapsEnabled && !maps.get(file)) return place
  if (!maps.has(file)) maps.set(file, load(file))
  const found = maps.get(file)
  const entry = found?.map.findEntry(line - 1, column - 1)
  if (!found || !entry || !('originalSource' in entry) || !entry.originalSource) return place
  const url = new URL(entry.originalSource, found.base)
  return {
    file: url.protocol === 'file:' ? fileURLToPath(url) : url.href,
    line: entry.originalLine + 1,
    column: entry.originalColumn + 1,
  }
}

/** Takes the JSON of the map for a script that is in no file, and that was compiled from `source`. */
export function addSourceMap(script: string, source: string, json: string): void {
  const base = pathToFileURL(source)
  maps.set(script, {
    map: new (require('node:module').SourceMap)({ ...JSON.parse(json), sources: [base.href] }),
    base,
  })
}

function load(file: string): { map: SourceMap; base: URL } | undefined {
  try {
    const reference = /^\/\/# sourceMappingURL=(\S+)\s*$(?![\s\S])/m.exec(readFileSync(file, 'utf8'))?.[1]
    if (!reference) return undefined
    const inline = /^data:[^,]*;base64,(.*)/.exec(reference)?.[1]
    const url = inline ? pathToFileURL(file) : new URL(reference, pathToFileURL(file))
    const text = inline ? Buffer.from(inline, 'base64').toString() : readFileSync(url, 'utf8')
    const payload = JSON.parse(text.replace(/^\ufeff/, ''))
    const base = payload.sourceRoot ? new URL(payload.sourceRoot.replace(/\/?$/, '/'), url) : url
    return { map: new (require('node:module').SourceMap)(payload), base }
  } catch {
    // The compiled line is still a true answer.
    return undefined
  }
}
