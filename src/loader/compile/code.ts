// Compiled code with its source map.
import { pathToFileURL } from 'node:url'
import { isMeasured, parseJson, toJson } from '../disk.js'

/** JavaScript, and the JSON of the map that leads from it to the source. Without a map it is the source itself. */
export interface MappedCode {
  code: string
  map?: string | undefined
}

const { Buffer } = globalThis

/** The code with a line before it that belongs to no source. */
export function withFirstLine({ code, map }: MappedCode, line: string): MappedCode {
  const payload = map && parseJson(map)
  return {
    code: `${line}\n${code.replace(/^#!/, '//')}`,
    map: map && toJson({ ...payload, mappings: `;${payload.mappings}` }),
  }
}

/** The code with its map inside, for Node to find. Only coverage needs the source there, and Node decodes every map. */
export function withMapInside({ code, map }: MappedCode, file: string, source: string): string {
  if (!map) return code
  const { mappings, names } = parseJson(map)
  const sourcesContent = isMeasured() ? [source] : undefined
  const payload = toJson({ version: 3, sources: [pathToFileURL(file).href], sourcesContent, names, mappings })
  return `${code}\n//# sourceMappingURL=data:application/json;base64,${Buffer.from(payload).toString('base64')}\n`
}

/** A syntax error with its place as the one stack frame, which is where a failure then points. */
export function syntaxErrorAt(text: string, file: string, line: number, column: number): SyntaxError {
  return Object.assign(new SyntaxError(text), {
    stack: `SyntaxError: ${text}\n    at ${file}:${line}:${column}`,
  })
}
