import type { DefaultTreeAdapterTypes } from 'parse5'
import { host } from '../../../core/host.js'
import { COMMENT, ELEMENT, type Printable, TEXT } from './markup.js'

const FRAGMENT = 11

function toPrintable(node: DefaultTreeAdapterTypes.Node): Printable {
  const { nodeName } = node
  if ('value' in node) return { nodeType: TEXT, nodeName, nodeValue: node.value, childNodes: [] }
  if (!('childNodes' in node)) return { nodeType: COMMENT, nodeName, childNodes: [] }
  const childNodes = ('content' in node ? node.content : node).childNodes.map(toPrintable)
  return 'attrs' in node
    ? { nodeType: ELEMENT, nodeName, attributes: node.attrs, childNodes }
    : { nodeType: FRAGMENT, nodeName, childNodes }
}

/** Parses markup without a DOM. With `outerTag`, it is read as a whole page, and gives the element of that name. */
export function parseWithoutDom(html: string, outerTag: string | undefined): Printable {
  const { parse, parseFragment }: typeof import('parse5') = host.load(() => require('parse5'))
  if (outerTag === undefined) return toPrintable(parseFragment(html))
  const named = (name: string, { childNodes }: Printable): Printable =>
    Array.from(childNodes).find(
      ({ nodeType, nodeName }) => nodeType === ELEMENT && nodeName === name,
    ) as Printable
  const top = named('html', toPrintable(parse(html)))
  return outerTag === 'html' ? top : named(outerTag, top)
}
