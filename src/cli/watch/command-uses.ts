// What the command itself uses for its configs and plugins. Every test file depends on that.
import { canRecord, type Use } from './logs.js'
import type { UseKind } from './recorder.js'

/** The uses so far. */
export const commandUses = new Set<Use>()

const countServers = (): number =>
  process.getActiveResourcesInfo().filter((name) => name === 'TCPServerWrap').length

/** Does `work`, and adds what it uses to `commandUses`, but for the kinds in `ignored`. */
export async function recordInCommand<Result>(
  work: () => Result,
  ignored: UseKind[] = [],
): Promise<Awaited<Result>> {
  if (!canRecord(process.execArgv)) return await work()
  const { Observer }: typeof import('./recorder.js') = require('./recorder.js')
  const note = (kind: UseKind, path: string): unknown =>
    kind === 'write' || ignored.includes(kind) || commandUses.add(`${kind} ${path}`)
  const servers = countServers()
  const observer = new Observer(note)
  try {
    return await work()
  } finally {
    observer.stop()
    // A server goes on reading files for the tests.
    if (countServers() > servers) note('anything', '')
  }
}
