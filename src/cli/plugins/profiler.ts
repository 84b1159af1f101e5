import { readFileSync, writeFileSync } from 'node:fs'
import { findSourceMap, type SourceMapPayload } from 'node:module'
import { join } from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'

/**
 * Measures coverage in this process, for which `NODE_V8_COVERAGE` comes too late. The function that it
 * returns writes the profile into `folder`, in the form that Node gives it.
 */
export function profileThisProcess(folder: string): () => void {
  const { Session }: typeof import('node:inspector') = require('node:inspector')
  const session = new Session()
  session.connect()
  session.post('Profiler.enable')
  session.post('Profiler.startPreciseCoverage', { callCount: true, detailed: true })
  return () => {
    let failure: unknown
    // Within one thread the answer comes before `post` returns.
    session.post('Profiler.takePreciseCoverage', (error, profile) => {
      failure = error
      if (error) return
      const result = profile.result.filter(({ url }) => url.startsWith('file:'))
      const maps = result.flatMap(({ url }) => {
        // The profile has `[` in the URL of a CommonJS file, where Node's key for its map has `%5B`.
        const map = findSourceMap(url) ?? findSourceMap(pathToFileURL(fileURLToPath(url)).href)
        return map
          ? [[url, { data: withSources(map.payload), lineLengths: Reflect.get(map, 'lineLengths') }]]
          : []
      })
      const text = JSON.stringify({ result, 'source-map-cache': Object.fromEntries(maps) })
      writeFileSync(join(folder, 'coverage-command.json'), text)
    })
    session.disconnect()
    if (failure) throw failure
  }
}

/** Some loaders, such as tsx, leave the sources out of their maps. c8 would then report every line as covered. */
function withSources(map: SourceMapPayload): SourceMapPayload {
  const read = (source: string): string =>
    readFileSync(source.startsWith('file:') ? new URL(source) : source, 'utf8')
  const sourcesContent = map.sources.map((source, index) => {
    try {
      return map.sourcesContent?.[index] ?? read(source)
    } catch {
      // A dependency may ship maps without their sources.
      return ''
    }
  })
  return { ...map, sourcesContent }
}
