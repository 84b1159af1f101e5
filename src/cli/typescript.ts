import { dirname } from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'
import { findPeer, resolvePeer } from '../extensions/files/peer.js'
import { kindOf } from './kinds.js'
import { importFrom } from './load.js'

/** What Node says about TypeScript that needs more than its types removed: enums, imports without extension, … */
const BEYOND_STRIPPING =
  /ERR_UNSUPPORTED_(?:TYPESCRIPT_SYNTAX|DIR_IMPORT|NODE_MODULES_TYPE_STRIPPING)|ERR_UNKNOWN_FILE_EXTENSION|ERR_IMPORT_ATTRIBUTE|MODULE_NOT_FOUND|SyntaxError|is not defined in ES module scope/

/** What to tell a user whose TypeScript is too much for Node alone. */
export const TSX_ADVICE =
  'Node only strips types. For the rest of TypeScript, run: npm install --save-dev tsx'

/** Whether this Node may run the file by stripping its types. */
export function canStrip(file: string): boolean {
  return /\.[cm]?ts$/.test(file) && Boolean(Reflect.get(process.features, 'typescript'))
}

/** Whether tsx might get past the error that this text reports. */
export function isBeyondStripping(errorText: string): boolean {
  return BEYOND_STRIPPING.test(errorText)
}

/** Whether tsx is installed. */
export function hasTsx(): boolean {
  return findPeer('tsx') !== undefined
}

/** The URL of the module that turns tsx on. Without tsx it throws, with the install command. */
export function tsxLoader(file: string): string {
  return pathToFileURL(resolvePeer('tsx', file)).href
}

/**
 * Whether a file needs tsx. Node's own stripping is only relied on where there is no tsx.
 */
export function needsTsx(file: string): boolean {
  return kindOf(file) === 'typescript' && (!canStrip(file) || hasTsx())
}

/** Imports a config file, without turning tsx on for the tests: a plugin may still want to configure it. */
export async function importConfig(url: URL): Promise<Record<string, unknown>> {
  if (!needsTsx(fileURLToPath(url))) return import(url.href)
  // As an ES module, because the CommonJS build of this API cannot find its own loader.
  const api = await importFrom(dirname(resolvePeer('tsx', 'a config in TypeScript')), 'tsx/esm/api')
  return (api as { tsImport(url: string, parent: string): never }).tsImport(url.href, __filename)
}
