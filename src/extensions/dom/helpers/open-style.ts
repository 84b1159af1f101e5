// Asks an emulated DOM which styles of an element it cannot be sure of.
import { host } from '../../../core/host.js'
import { OPEN_STYLE, type OpenStyle } from '../css/open-style.js'

/** The values that a property of an element may have, if its DOM cannot tell which. */
export function openStyleOf(element: Element, property: string): OpenStyle | undefined {
  const own = Reflect.get(element.ownerDocument, OPEN_STYLE)
  if (own) return own(element, property)
  const sheets = [...(element.getRootNode() as ParentNode).querySelectorAll('style')]
  if (sheets.length === 0) return undefined
  const { skippedStyleOf }: typeof import('../css/skipped.js') = host.load(() => require('../css/skipped.js'))
  return skippedStyleOf(element, property, sheets)
}
