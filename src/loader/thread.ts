// The module that Node's loader thread runs, on the versions that cannot run hooks in the main thread.
import { register } from 'node:module'
import { pathToFileURL } from 'node:url'
import { chain, load as loadHook, resolve as resolveHook } from './import-hooks.js'

export const load = loadHook
export const resolve = resolveHook

/** Node calls this in the thread. There, hooks that are registered later come ahead of these. */
export function initialize(isLast: boolean): void {
  chain.isLast = isLast
}

/** Has Node start the thread, and load this file there. */
export function startThread(): void {
  register(pathToFileURL(__filename), { data: chain.isLast })
}
