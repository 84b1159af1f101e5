import { dirname, join } from 'node:path'
import { resolvePeer } from '../../files/peer.js'

/** An object of happy-dom, seen with the internals that its types leave out. */
// biome-ignore lint/suspicious/noExplicitAny: those internals are keyed by symbols that are only known at run time
export type Inner = any

const entry = resolvePeer('happy-dom', 'A page', 'happy-dom@21')

/** happy-dom's exports. */
export const happy: Inner = require(entry)

/** The keys of happy-dom's internal properties. */
export const key: Inner = happy.PropertySymbol

/** A class that happy-dom has but does not export. */
export function unexported(path: string): Inner {
  return require(join(dirname(entry), path)).default
}
