// Finds where a function is written, by asking the inspector of this thread.
import { Session } from 'node:inspector'
import type { Place } from '../../../core/host.js'
import { toPath } from './callers.js'

const KEY = '__tapwrightFunction'

interface Property {
  name: string
  value?: { objectId?: string; value?: { scriptId: string; lineNumber: number; columnNumber: number } }
}

const session = new Session()
session.connect()

/** The file of each script, by the id that the inspector gives it. */
const files = new Map<string, string>()
session.on('Debugger.scriptParsed', ({ params }) => files.set(params.scriptId, params.url))

/** Within one thread, the answer comes before `post` returns. */
function ask<Answer>(method: string, params: object = {}): Partial<Answer> {
  let answer = {}
  session.post(method, params, (_, result) => {
    answer = result ?? {}
  })
  return answer
}

/** Turning the debugger on lists all scripts. It goes off again, or a `debugger` statement would stop the run. */
function fileOf(scriptId: string): string | undefined {
  if (!files.has(scriptId)) for (const method of ['Debugger.enable', 'Debugger.disable']) ask(method)
  return files.get(scriptId)
}

/** Where `fn` is written. The first call takes about 20 ms. */
export function locateFunction(fn: object): Place | undefined {
  Object.defineProperty(globalThis, KEY, { value: fn, configurable: true })
  const { result } = ask<{ result: Property['value'] }>('Runtime.evaluate', { expression: KEY })
  Reflect.deleteProperty(globalThis, KEY)
  const { internalProperties = [] } = ask<{ internalProperties: Property[] }>('Runtime.getProperties', {
    objectId: result?.objectId,
    ownProperties: true,
  })
  const found = internalProperties.find(({ name }) => name === '[[FunctionLocation]]')?.value?.value
  const file = found && fileOf(found.scriptId)
  return file ? { file: toPath(file), line: found.lineNumber + 1, column: found.columnNumber + 1 } : undefined
}
