// Inline snapshots are compared in a browser too. Whatever reads or writes a file is not there.
import type * as inline from '../../extensions/snapshots/inline.js'
import type * as store from '../../extensions/snapshots/store.js'
import { needsNode } from './needs-node.js'

/** There is no `.snap` file to read. */
export const keepingOf: typeof store.keepingOf = () => needsNode('a snapshot in a file', 'use an inline one')

/** Nor is there one to tidy. */
export const sweepAtFileEnd: typeof store.sweepAtFileEnd = () => {}

/** Nor can a test file be rewritten. */
export const updateInline: typeof inline.updateInline = () =>
  needsNode('updating a snapshot', 'run this file on Node')
