import { Script } from 'node:vm'
import { loadLate } from '../../lazy.js'
import { placed, siteAt } from '../report.js'
import { type Inner, key } from './happy-dom.js'
import type { Place } from './visit.js'

/** Stands for `import` in a classic script. It is as long as that word, so columns stay true. */
export const IMPORT = '$mport'

/** Runs code at the top level of a window. A syntax error gets a frame, as any other error has. */
export function evaluate(window: Inner, code: string, place: Partial<Place>): unknown {
  let script: Script
  try {
    script = new Script(code, place)
  } catch (error) {
    const [, line = 1, indent = ''] = /:(\d+)\n.*\n([ \t]*)/.exec(String((error as Error).stack)) ?? []
    throw placed(error as Error, siteAt(place.filename ?? 'script', Number(line), indent.length + 1))
  }
  return script.runInContext(window, { displayErrors: false })
}

/** Runs a classic script, whose declarations become the page's globals. An error goes to the window. */
export function runClassic(window: Inner, code: string, place: Place): void {
  try {
    evaluate(window, withOwnImport(code), place)
  } catch (error) {
    window[key.dispatchError](error, siteAt(place.filename, place.lineOffset + 1))
  }
}

/** `node:vm` supports `import()` only behind a flag. */
function withOwnImport(code: string): string {
  if (!/\bimport\s*\(/.test(code)) return code
  const { parse }: typeof import('acorn') = loadLate(() => require('acorn'))
  let result = code
  const visit = (node: Inner): void => {
    if (typeof node !== 'object' || node === null) return
    if (node.type === 'ImportExpression')
      result = result.slice(0, node.start) + IMPORT + result.slice(node.start + IMPORT.length)
    for (const part of Object.values(node)) visit(part)
  }
  try {
    visit(parse(code, { ecmaVersion: 'latest' }))
  } catch {
    // The engine has the better words for a syntax error.
  }
  return result
}
