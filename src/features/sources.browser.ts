import { needsNode } from '../hosts/browser/needs-node.js'
import type * as original from './sources.js'

/** In a browser, modules have been bundled by the time that a test runs. */
export const importWith: typeof original.importWith = async () =>
  needsNode('importWith', 'pass the dependency in')
