/// <reference lib="dom" preserve="true" />
import { misuse, need } from '../../../core/matchers.js'
import { print } from '../../../core/values.js'
import { isRichText, isTextField, prepareToType } from './editing.js'
import { send, step } from './events.js'
import { usableField } from './find.js'
import { onKeyDown, onKeyPress, onKeyUp } from './key-actions.js'
import { isCharacter, keyEventInit, type Stroke, strokeOf } from './keys.js'
import { DOCUMENT, ELEMENT, isNode } from './markup.js'
import { focusedIn, needPossible, tabIndexOf, whyOutOfReach } from './reach.js'
import { isTurnedOff, selfAndAncestors, type TextMatch } from './tree.js'

/** Tells where the next key event goes. Listeners may move the focus between two of them. */
type Aim = () => HTMLElement

/** Gives an element the focus, and follows that from then on. One that cannot have it gets all the keys itself. */
function aimAt(element: HTMLElement): Aim {
  const { ownerDocument: document } = element
  const focused = (): HTMLElement => focusedIn(document) ?? element
  const hasFocus = (): boolean => selfAndAncestors(focused()).includes(element)
  if (!hasFocus()) step(() => element.focus())
  return hasFocus() ? focused : () => element
}

function strike(stroke: Stroke, aim: Aim): void {
  const { key, modifiers } = stroke
  const tell = (type: string, sent = stroke): boolean => send(type, aim(), keyEventInit(type, sent))
  const holding = (name: string, count: number): Stroke => ({
    key: name,
    modifiers: modifiers.slice(0, count),
  })
  const isShortcut = modifiers.some((name) => name !== 'Shift')

  for (const [index, name] of modifiers.entries()) tell('keydown', holding(name, index + 1))
  const pressed = aim()
  const allowed = tell('keydown')
  if (allowed) onKeyDown(aim(), stroke)
  if (allowed && !isShortcut && (isCharacter(key) || key === 'Enter') && tell('keypress'))
    onKeyPress(aim(), stroke)
  if (tell('keyup') && allowed && aim() === pressed) onKeyUp(pressed, stroke)
  for (const [index, name] of [...modifiers.entries()].reverse()) tell('keyup', holding(name, index))
}

/**
 * Gives an element the focus and presses a key, with its events and its default action: Enter submits a form, and
 * Tab moves on. For a document, or an element around the focus, the key goes to where the focus is.
 * @example press(findInput(page.document, 'Search'), 'Enter')
 * @example press(page.document, 'Shift+Tab')
 */
export function press(target: Element | Document, key: string): void {
  const isTarget = isNode(target) && (target.nodeType === ELEMENT || target.nodeType === DOCUMENT)
  need(isTarget, 'press', 'an element or a document as its first argument', target)
  need(typeof key === 'string', 'press', "a key, such as 'Enter'", key)
  const stroke = strokeOf(key)
  const document = target.ownerDocument ?? (target as Document)
  const element = (target === document ? (document.body ?? document.documentElement) : target) as HTMLElement
  if (isTurnedOff(element)) throw new Error(`cannot press a key on ${print(element)}, which is disabled`)
  if (!selfAndAncestors(focusedIn(document) ?? element).includes(element)) {
    const whyNot = (): string | undefined =>
      tabIndexOf(element) === undefined ? 'it cannot have the focus' : whyOutOfReach(element, 'keyboard')
    needPossible('press a key on', element, whyNot)
  }
  strike(stroke, aimAt(element))
}

/**
 * Types a text at the end of the field with this label, key by key. A line break in it is Enter.
 * @example typeIn(page.document, 'New task', 'Buy milk\n')
 */
export function typeIn(container: ParentNode, label: TextMatch, text: string | number): void {
  const field = usableField('typeIn', container, label)
  need(typeof text === 'string' || typeof text === 'number', 'typeIn', 'a text to type', text)
  if (!isTextField(field) && !isRichText(field))
    throw misuse(`the field ${print(label)} takes no typed text: use fillIn, check or uncheck`)
  if (field.hasAttribute('readonly')) throw new Error(`the field ${print(label)} is read-only`)
  const hadFocus = focusedIn(field.ownerDocument) === field
  if (isTextField(field)) prepareToType(field, hadFocus)
  const aim = aimAt(field)
  for (const character of String(text).replaceAll('\r\n', '\n')) strike(strokeOf(character), aim)
}
