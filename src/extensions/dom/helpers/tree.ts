import { DOCUMENT, ELEMENT, TEXT } from './markup.js'

/** Text to look for: a part of it, or a pattern. */
export type TextMatch = string | RegExp

const UNSEEN = /^(?:script|style|template)$/
/** The form controls, and custom elements, which may be one. */
const CAN_BE_DISABLED = /^(?:button|fieldset|input|optgroup|option|select|textarea)$|-/

/** The window of a node. The content of a template belongs to none. */
export function windowOf(node: Node): (Window & typeof globalThis) | undefined {
  const document = node.nodeType === DOCUMENT ? (node as Document) : node.ownerDocument
  return document?.defaultView ?? globalThis.window
}

/** `container`, and every open shadow root in it at any depth. */
export function rootsOf(container: ParentNode): ParentNode[] {
  const hosts = [container as Element, ...container.querySelectorAll('*')]
  return [container, ...hosts.flatMap(({ shadowRoot }) => (shadowRoot ? rootsOf(shadowRoot) : []))]
}

/** The elements that match `selector`: those of the container first, then those of its shadow roots. */
export function queryAll(container: ParentNode, selector: string): HTMLElement[] {
  return rootsOf(container).flatMap((root) => [...root.querySelectorAll<HTMLElement>(selector)])
}

/** The nodes from `node` up to its document, through the hosts of shadow roots. */
export function selfAndAncestors(node: Node): Node[] {
  const line: Node[] = []
  for (let at: Node | undefined = node; at; at = at.parentNode ?? hostOf(at)) line.push(at)
  return line
}

function hostOf(node: Node): Node | undefined {
  // The `host` of a link is a part of its URL.
  return node.nodeType === ELEMENT ? undefined : (node as ShadowRoot).host
}

/** Text with its white space as a reader sees it. */
export function tidy(text: string): string {
  return text.replace(/\s+/g, ' ').trim()
}

/** The text of a node as it shows: with shadow roots and slots, and without what `skip` names. */
export function textOf(node: Node, skip = UNSEEN): string {
  const read = (part: Node): string => {
    if (part.nodeType === TEXT) return part.nodeValue ?? ''
    const element = part as HTMLSlotElement
    if (part !== node && skip.test(element.localName)) return ''
    if (element.localName === 'br') return ' '
    const assigned = element.localName === 'slot' ? element.assignedNodes() : []
    return Array.from(assigned.length > 0 ? assigned : (element.shadowRoot ?? part).childNodes, read).join('')
  }
  return tidy(read(node))
}

/** Whether `text` has `wanted` in it. */
export function hasText(text: string, wanted: TextMatch): boolean {
  // `search` keeps no state in a global pattern.
  return typeof wanted === 'string' ? text.includes(tidy(wanted)) : text.search(wanted) !== -1
}

function elementsAround(element: Element): Element[] {
  return selfAndAncestors(element).filter((node): node is Element => node.nodeType === ELEMENT)
}

/** Whether a user cannot use an element, by `disabled` or by `aria-disabled`. */
export function isDisabled(element: Element): boolean {
  const isMarked = elementsAround(element).some((outer) => outer.getAttribute('aria-disabled') === 'true')
  return isMarked || isTurnedOff(element)
}

/** Whether a control has the attribute `disabled`, or is in a fieldset, a select or a group that has it. */
export function isTurnedOff(element: Element): boolean {
  if (!CAN_BE_DISABLED.test(element.localName)) return false
  const line = elementsAround(element)
  return line.some((outer, index) => {
    if (!outer.hasAttribute('disabled')) return false
    if (outer.localName !== 'fieldset') return index === 0 || /^(?:select|optgroup)$/.test(outer.localName)
    // The first legend of a disabled fieldset stays in use.
    return (
      index === 0 || line[index - 1] !== [...outer.children].find((child) => child.localName === 'legend')
    )
  })
}

/** Whether a checkbox, a radio button or an element in such a role is on. Unset for other elements. */
export function checkedState(element: Element): boolean | undefined {
  if (element.localName === 'input') {
    const { type, checked } = element as HTMLInputElement
    if (type === 'checkbox' || type === 'radio') return checked
  }
  return element.hasAttribute('aria-checked') ? element.getAttribute('aria-checked') === 'true' : undefined
}
