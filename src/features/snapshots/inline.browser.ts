import { needsNode } from '../../hosts/browser/needs-node.js'
import type * as original from './inline.js'

/** A browser cannot rewrite a test file. */
export const updateInline: typeof original.updateInline = () =>
  needsNode('updating a snapshot', 'run this file on Node')
