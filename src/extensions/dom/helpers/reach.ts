// What a person can see and use. Nothing here needs layout, so it works alike on every DOM.
import { misuse } from '../../../core/matchers.js'
import { currentRun } from '../../../core/run.js'
import { print } from '../../../core/values.js'
import { ELEMENT } from './markup.js'
import { openStyleOf } from './open-style.js'
import { isTurnedOff, queryAll, selfAndAncestors, windowOf } from './tree.js'

const TAKES_FOCUS =
  'a[href], area[href], button, input, select, textarea, iframe, summary, audio[controls], video[controls], ' +
  '[contenteditable]:not([contenteditable="false"])'

type StyleReader = (element: Element, property: string) => string

/** For each property that can hide an element, a value that does and one that does not. */
const EXTREMES: Record<string, [hiding: string, showing: string]> = {
  display: ['none', 'block'],
  visibility: ['hidden', 'visible'],
  opacity: ['0', '1'],
}

const stylesHidden = new WeakMap<Document, boolean>()

function styleOf(element: Element, property: string): string {
  return windowOf(element)?.getComputedStyle(element).getPropertyValue(property) ?? ''
}

function hides(property: string, value = ''): boolean {
  if (property === 'opacity') return Number.parseFloat(value) === 0
  return property === 'display' ? value === 'none' : value === 'hidden' || value === 'collapse'
}

/** The slot that shows a child of a shadow host. happy-dom has no `assignedSlot`. */
export function slotOf(element: Element): Element | undefined {
  const slots = element.parentElement?.shadowRoot?.querySelectorAll('slot') ?? []
  return [...slots].find((slot) => slot.assignedNodes().includes(element))
}

/** An element and those that it is shown in, through slots and the hosts of shadow roots. */
function shownIn(element: Element): Element[] {
  const parent = slotOf(element) ?? element.parentElement ?? (element.parentNode as ShadowRoot | null)?.host
  return parent ? [element, ...shownIn(parent)] : [element]
}

/** The value of an inherited property. An emulator may leave it empty where it is not set. */
function inherited(line: Element[], property: string, read = styleOf): string | undefined {
  for (const element of line) {
    const value = read(element, property)
    if (value !== '') return value
  }
  return undefined
}

/** Whether a DOM's computed styles know `hidden`, which a page's own rule can overrule. Bare happy-dom's do not. */
function knowsHidden(document: Document): boolean {
  if (!stylesHidden.has(document)) {
    const probe = document.createElement('tapwright-probe')
    probe.hidden = true
    document.documentElement.append(probe)
    stylesHidden.set(document, styleOf(probe, 'display') === 'none')
    probe.remove()
  }
  return stylesHidden.get(document) === true
}

function summaryOf(details: Element): Element | undefined {
  return [...details.children].find(({ localName }) => localName === 'summary')
}

/** What keeps `element` and all that is in it from being drawn. */
function ownCause(element: Element, read: StyleReader): string | undefined {
  const { parentElement: parent, localName } = element
  const isGone = hides('display', read(element, 'display'))
  const hidden = element.getAttribute('hidden')
  if (hidden === 'until-found') return 'has the attribute hidden'
  if (hidden !== null && (isGone || !element.isConnected || !knowsHidden(element.ownerDocument)))
    return 'has the attribute hidden'
  if (localName === 'input' && (element as HTMLInputElement).type === 'hidden') return 'has the type hidden'
  if (localName === 'dialog' && isGone && !element.hasAttribute('open')) return 'is a closed dialog'
  if (isGone) return 'has display: none'
  if (parent?.localName === 'details' && !parent.hasAttribute('open') && summaryOf(parent) !== element)
    return 'is in a closed <details>'
  return parent?.shadowRoot && !slotOf(element) ? 'is in no slot' : undefined
}

/** The first cause that `causeOf` finds on the way up, as a clause that names the element which has it. */
function firstCause(line: Element[], causeOf: (element: Element) => string | undefined): string | undefined {
  for (const element of line) {
    const cause = causeOf(element)
    if (cause === undefined) continue
    const name = `<${element.localName}${element.id ? ` id="${element.id}"` : ''}>`
    return `${element === line[0] ? 'it' : `the ${name} around it`} ${cause}`
  }
  return undefined
}

function whyHidden(line: Element[], read = styleOf): string | undefined {
  const cause = firstCause(line, (element) => ownCause(element, read))
  if (cause !== undefined) return cause
  const visibility = inherited(line, 'visibility', read)
  return hides('visibility', visibility) ? `it has visibility: ${visibility}` : undefined
}

/** Why a person cannot see an element, if they cannot. It throws where only a browser can tell. */
export function whyUnseen(element: Element): string | undefined {
  if (!element.isConnected) return 'it is not in a document'
  const line = shownIn(element)
  const judge = (read: StyleReader): string | undefined =>
    whyHidden(line, read) ??
    firstCause(line, (outer) => (hides('opacity', read(outer, 'opacity')) ? 'has opacity: 0' : undefined))
  let doubt: string | undefined
  /** Reads each style that is open as hiding the element, or as showing it, if it can. */
  const leaning =
    (toHiding: boolean): StyleReader =>
    (outer, property) => {
      const computed = styleOf(outer, property)
      const open = openStyleOf(outer, property)
      const canChange = open?.values.some(
        (value) => value === undefined || hides(property, value) === toHiding,
      )
      if (hides(property, computed) === toHiding || !canChange) return computed
      doubt = open?.cause
      return EXTREMES[property]?.[toHiding ? 0 : 1] as string
    }
  const cause = judge(styleOf)
  if ((judge(leaning(cause === undefined)) === undefined) === (cause === undefined)) return cause
  throw misuse(
    `an emulated DOM cannot tell whether ${print(element)} is visible, because that depends on ${doubt}. ` +
      'Run this test with tapwright --browser.',
  )
}

/** The modal dialog that keeps the rest of a document from being used, if one is open. */
export function modalOf(document: Document): HTMLDialogElement | undefined {
  const dialogs = queryAll(document, 'dialog[open]') as HTMLDialogElement[]
  // A DOM without `showModal` does not know the selector either.
  const modals = dialogs.filter((dialog) => 'showModal' in dialog && dialog.matches(':modal'))
  // The one on top has the focus, wherever it is in the markup.
  const line = selfAndAncestors(focusedIn(document) ?? document)
  return (
    (line.find((node) => modals.includes(node as HTMLDialogElement)) as HTMLDialogElement) ?? modals.at(-1)
  )
}

/** Why a person cannot get at an element, if they cannot. One that is only transparent can still be used. */
export function whyOutOfReach(element: Element, by: 'mouse' | 'keyboard'): string | undefined {
  const line = shownIn(element)
  const cause =
    whyHidden(line) ?? firstCause(line, (outer) => (outer.hasAttribute('inert') ? 'is inert' : undefined))
  if (cause !== undefined) return cause
  if (by === 'mouse' && inherited(line, 'pointer-events') === 'none') return 'it has pointer-events: none'
  const modal = element.isConnected ? modalOf(element.ownerDocument) : undefined
  return modal && !line.includes(modal) ? 'it is behind a modal dialog' : undefined
}

/** With `--strict-checks`, throws if there is a reason why a person could not do `action` to `element`. */
export function needPossible(action: string, element: Element, whyNot: () => string | undefined): void {
  const cause = currentRun()?.settings.strictChecks ? whyNot() : undefined
  if (cause !== undefined) throw new Error(`a person could not ${action} ${print(element)}: ${cause}`)
}

/** The element that has the focus, inside open shadow roots too. Without one, that is the body. */
export function focusedIn(document: Document): HTMLElement | null {
  let element = document.activeElement
  while (element?.shadowRoot?.activeElement) element = element.shadowRoot.activeElement
  return element as HTMLElement | null
}

/** The `tabindex` that an element has, or has by its kind. One that never takes the focus has none. */
export function tabIndexOf(element: Element): number | undefined {
  const given = Number.parseInt(element.getAttribute('tabindex') ?? '', 10)
  if (!Number.isNaN(given)) return given
  return element.matches(TAKES_FOCUS) ? 0 : undefined
}

/** Whether `focus()` would give an element the focus. */
export function takesFocus(node: Node): node is HTMLElement {
  const element = node as Element
  if (node.nodeType !== ELEMENT || tabIndexOf(element) === undefined) return false
  return !isTurnedOff(element) && whyOutOfReach(element, 'keyboard') === undefined
}

/** All elements in a node, with those of its shadow roots, in the order in which they are shown. */
export function shownOrder(node: ParentNode): Element[] {
  const slot = node as HTMLSlotElement
  const assigned = slot.localName === 'slot' ? slot.assignedElements() : []
  const children = assigned.length > 0 ? assigned : [...(slot.shadowRoot ?? node).children]
  return children.flatMap((child) => [child, ...shownOrder(child)])
}
