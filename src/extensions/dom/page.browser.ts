import { needsNode } from '../../hosts/browser/needs-node.js'
import type * as original from './page.js'

/** A browser has a page already, and happy-dom does not run in one. */
export const openPage: typeof original.openPage = async () =>
  needsNode('openPage', 'use the global document, or put the page and its tests into a *.test.html file')
