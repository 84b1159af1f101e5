// Who is calling, as data from the engine. The text of a stack is no basis for a verdict, since a program
// can change it with `Error.prepareStackTrace`.

import { fileURLToPath } from 'node:url'
import { builtFile } from '../paths.js'

/** One call on the stack. `file` is a path, the name of a module of the runtime, or empty for built-in code. */
export interface Caller {
  name: string
  file: string
  /** The class of its `this`, such as `process`. */
  receiver: string | null
}

const LIMIT = 100

/** A frame's file as a path, whether it came as one or as a URL. */
export function toPath(file: string): string {
  return file.startsWith('file://') ? fileURLToPath(file) : file
}

/** The calls on the stack, innermost first. */
export function callers(): Caller[] {
  return (callSites() ?? callSitesOfNewRealm()).map((site) => ({
    name: site.getFunctionName() ?? site.getMethodName() ?? '',
    file: toPath(site.getFileName() ?? ''),
    receiver: site.getTypeName(),
  }))
}

/** The file that has called the running function of ours. */
export const callerFile = (): string =>
  callers().find(({ file }) => !file.startsWith(builtFile('.')))?.file ?? ''

/** Whether that is Node's `fetch`, which unlike the rest of Node uses the globals that tests see. */
export const isCalledByFetch = (): boolean => callerFile().startsWith('node:internal/deps/undici')

/** The quick way, which works unless the program has frozen `Error` or put accessors on it. */
function callSites(): NodeJS.CallSite[] | undefined {
  const isWritable = (name: string): boolean => {
    const property = Object.getOwnPropertyDescriptor(Error, name)
    return property ? property.writable === true : Object.isExtensible(Error)
  }
  if (!isWritable('prepareStackTrace') || !isWritable('stackTraceLimit')) return undefined
  const { prepareStackTrace, stackTraceLimit } = Error
  Object.assign(Error, { prepareStackTrace: (_: unknown, sites: unknown) => sites, stackTraceLimit: LIMIT })
  const sites: unknown = new Error().stack
  Object.assign(Error, { prepareStackTrace, stackTraceLimit })
  return Array.isArray(sites) ? sites : undefined
}

/** A new realm has an `Error` of its own, which the program has not touched. */
function callSitesOfNewRealm(): NodeJS.CallSite[] {
  const { runInNewContext }: typeof import('node:vm') = require('node:vm')
  const code = `Error.prepareStackTrace = (_, sites) => sites; Error.stackTraceLimit = ${LIMIT}; new Error().stack`
  const sites: unknown = runInNewContext(code, {}, { filename: __filename })
  return Array.isArray(sites) ? [...sites] : []
}
