import { Script } from 'node:vm'
import { host } from '../../../../core/host.js'
import { placed, siteAt } from '../../../../core/run.js'
import { type Inner, key } from '../happy-dom.js'
import type { ScriptOrigin } from '../visit.js'
import { noteScript } from './declarations.js'

/** Stands for `import` in a classic script. It is as long as that word, so no column moves. */
export const IMPORT = '$mport'

/** Runs code at the top level of a window. A syntax error gets a frame, as any other error has. */
export function evaluate(window: Inner, code: string, place: ScriptOrigin): unknown {
  let script: Script
  try {
    script = new Script(code, place)
  } catch (error) {
    const [, line = 1, indent = ''] = /:(\d+)\n.*\n([ \t]*)/.exec(String((error as Error).stack)) ?? []
    throw placed(
      error as Error,
      siteAt({ file: place.filename, line: Number(line), column: indent.length + 1 }),
    )
  }
  return script.runInContext(window, { displayErrors: false })
}

/** A classic script in which `import()` calls ours, which `node:vm` supports only behind a flag. */
function withOwnImport(code: string): string {
  // Most scripts are spared the parser.
  if (!code.includes('import')) return code
  const { parseProgram, walk }: typeof import('../../../../loader/compile/syntax.js') = host.load(() =>
    require('../../../../loader/compile/syntax.js'),
  )
  let renamed = code
  try {
    walk(parseProgram(code), ({ type, start }) => {
      if (type === 'ImportExpression')
        renamed = renamed.slice(0, start) + IMPORT + renamed.slice(start + IMPORT.length)
    })
  } catch {
    // The engine has the better words for a syntax error.
  }
  return renamed
}

/** Runs a classic script, whose declarations become the page's globals. An error goes to the window. */
export function runClassic(window: Inner, code: string, place: ScriptOrigin): void {
  noteScript(window, code)
  try {
    evaluate(window, withOwnImport(code), place)
  } catch (error) {
    window[key.dispatchError](error, siteAt({ file: place.filename, line: place.lineOffset + 1, column: 1 }))
  }
}
