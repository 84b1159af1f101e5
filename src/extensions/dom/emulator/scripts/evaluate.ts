import { Script } from 'node:vm'
import { placed, siteAt } from '../../../../core/run.js'
import { type Inner, key } from '../happy-dom.js'
import type { ScriptOrigin } from '../visit.js'
import { noteScript } from './declarations.js'
import { withOwnImport } from './module-code.js'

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

/** Runs a classic script, whose declarations become the page's globals. An error goes to the window. */
export function runClassic(window: Inner, code: string, place: ScriptOrigin): void {
  noteScript(window, code)
  try {
    evaluate(window, withOwnImport(code), place)
  } catch (error) {
    window[key.dispatchError](error, siteAt({ file: place.filename, line: place.lineOffset + 1, column: 1 }))
  }
}
