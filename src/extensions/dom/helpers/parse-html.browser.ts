import { needsNode } from '../../../hosts/browser/needs-node.js'
import type * as original from './parse-html.js'

/** A page has a parser of its own, so only a worker comes here. */
export const parseWithoutDom: typeof original.parseWithoutDom = () =>
  needsNode('toMatchHtml without a DOMParser', 'compare format(node) with a text')
