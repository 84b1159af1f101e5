// The module that Node's loader thread runs, on the versions that cannot run hooks in the main thread.
import { register } from 'node:module'
import { pathToFileURL } from 'node:url'
import { load as loadHook, resolve as resolveHook } from './import-hooks.js'

// In this thread, the hooks of other tools come ahead of these, and Node's own way to read a file is slow.
export const load: typeof loadHook = (url, context, next) => loadHook(url, context, next, true)
export const resolve = resolveHook

/** Has Node start the thread, and load this file there. */
export function startThread(): void {
  register(pathToFileURL(__filename))
}
