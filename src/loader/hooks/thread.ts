// The module that Node's loader thread runs, on the versions that cannot run hooks in the main thread.
import { register } from 'node:module'
import { pathToFileURL } from 'node:url'
import { threadId } from 'node:worker_threads'
import { load as loadHook, resolve as resolveHook } from './import-hooks.js'
import { connect, state } from './state.js'

export const load = loadHook
export const resolve = resolveHook

/** Node calls this in the thread. There, hooks that are registered later come ahead of these. */
export function initialize(data: { state: typeof state; channel: string }): void {
  Object.assign(state, data.state)
  connect(data.channel)
}

/** Has Node start the thread, and load this file there. */
export function startThread(): void {
  const channel = `tapwright loader ${threadId}`
  connect(channel)
  register(pathToFileURL(__filename), { data: { state, channel } })
}
