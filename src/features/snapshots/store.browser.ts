// A browser has no files, so it can compare inline snapshots only.
import { needsNode } from '../../hosts/browser/needs-node.js'
import type * as original from './store.js'

/** There is no `.snap` file to read. */
export const keepingOf: typeof original.keepingOf = () =>
  needsNode('a snapshot in a file', 'use an inline one')

/** Nor is there one to tidy. */
export const sweepAtFileEnd: typeof original.sweepAtFileEnd = () => {}
