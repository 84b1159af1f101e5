// What the hooks for `import` and those for `require` know of each other. Before Node 22 the former run in a thread.
import { sep } from 'node:path'
import type { BroadcastChannel } from 'node:worker_threads'
import { isCode, isInPackage } from '../disk.js'

/** The files that are a project's own. */
export interface ProjectScope {
  /** Folders whose files count even if the folder itself lies in a `node_modules`. */
  roots: string[]
  /** The folder of our own built files, which is in no `node_modules` when the package is linked. */
  library: string
}

/** What the hooks know of a Jest or Vitest suite. */
export interface SuiteScope extends ProjectScope {
  /** The file that answers for each package. */
  packages: Record<string, string>
  /** Whether a registry runs the project's files. */
  hasRegistry: boolean
}

/** What one side tells the other. */
type News =
  | { required: string }
  | { imported: string }
  | Partial<Pick<typeof state, 'suite' | 'resets' | 'isRegistering'>>

export const state = {
  /**
   * Says that only Node's own hooks follow these. They would repeat work that is done here, so they are then
   * skipped for TypeScript. Another tool's hooks, such as those that mock modules, are always asked.
   */
  isLast: false,
  suite: undefined as SuiteScope | undefined,
  /** How often that suite has called `resetModules`. */
  resets: 0,
  /** Says that another tool's hooks are being loaded. They run in Node's loader thread, and are no part of the suite. */
  isRegistering: false,
  /** The ES modules that `require` has compiled and run, and those that Node has imported. Each is to run once. */
  required: new Set<string>(),
  imported: new Set<string>(),
}

let port: BroadcastChannel | undefined

/** Whether the file is the project's own. */
export function isInProject(file: string, { roots, library }: ProjectScope): boolean {
  const isInRoot = (root: string): boolean =>
    file.startsWith(root + sep) && !isInPackage(file.slice(root.length))
  return !file.startsWith(library + sep) && (!isInPackage(file) || roots.some(isInRoot))
}

/** Whether the file is code of the suite's project. */
export function isInSuite(file: string): boolean {
  return state.suite !== undefined && !state.isRegistering && isCode(file) && isInProject(file, state.suite)
}

/** Whether a registry runs this file. */
export const isDelegated = (file: string): boolean => isInSuite(file) && state.suite?.hasRegistry === true

/** Whether Node runs this file, as part of the suite. */
export const isLeftToNode = (file: string): boolean => isInSuite(file) && !state.suite?.hasRegistry

/** Called with each file that Node has imported. */
export const importListeners: ((file: string) => void)[] = []

function take(news: News): void {
  if ('required' in news) state.required.add(news.required)
  else if ('imported' in news) {
    state.imported.add(news.imported)
    for (const listener of importListeners) listener(news.imported)
  } else Object.assign(state, news)
}

/** Records something, also for the other thread if there is one. */
export function tell(news: News): void {
  take(news)
  port?.postMessage(news)
}

/** Takes in what the other thread has told so far. */
export function catchUp(): void {
  if (!port) return
  const { receiveMessageOnPort }: typeof import('node:worker_threads') = require('node:worker_threads')
  for (let next = receiveMessageOnPort(port as never); next; next = receiveMessageOnPort(port as never))
    take(next.message)
}

/** Opens this side's end of the channel. A port cannot be handed over, as Node 20 fails at that inside a loader thread. */
export function connect(name: string): void {
  const threads: typeof import('node:worker_threads') = require('node:worker_threads')
  port = new threads.BroadcastChannel(name)
  port.onmessage = (event) => take((event as { data: News }).data)
  port.unref()
}
