import type * as original from '../../extensions/dom/page.js'
import { needsNode } from './needs-node.js'

/** A browser has a page already, and happy-dom does not run in one. */
export const openPage: typeof original.openPage = async () =>
  needsNode('openPage', 'use the global document, or put the page and its tests into a *.test.html file')
