// What keys do to the text of a field. No DOM edits text for a key event that a script has made.
import { send } from './events.js'
import { TEXT } from './markup.js'

type TextField = HTMLInputElement | HTMLTextAreaElement

/** The text that a person sees in a field, and the part of it that is selected. */
interface Draft {
  text: string
  start: number
  end: number
}

const HAS_MAX_LENGTH = /^(?:text|textarea|search|url|tel|email|password)$/
const HOLDS_TIME = /^(?:date|datetime-local|month|time|week)$/

/** A number field has no value while it shows "-", and tells nobody where its caret is. So we remember both. */
const drafts = new WeakMap<Element, Draft & { value: string }>()
/** For each field that has been edited, its value before that. Its `change` event is still to come. */
const uncommitted = new WeakMap<Element, string>()

/** Whether an element is an `<input>` or a `<textarea>` that takes typed text. */
export function isTextField(element: Element): element is TextField {
  const { localName, type } = element as TextField
  const takesText = HAS_MAX_LENGTH.test(type) || HOLDS_TIME.test(type) || type === 'number'
  return takesText && (localName === 'input' || localName === 'textarea')
}

/** Whether an element is `contenteditable`, or is in one that is. jsdom has no `isContentEditable`. */
export function isRichText(element: Element): boolean {
  const host = element.closest('[contenteditable]')
  return host !== null && host.getAttribute('contenteditable') !== 'false'
}

/** How many characters a person can put into a field. */
export function roomIn(field: Element): number {
  const limit = Number.parseInt(field.getAttribute('maxlength') ?? '', 10)
  return limit >= 0 && HAS_MAX_LENGTH.test((field as TextField).type) ? limit : Number.POSITIVE_INFINITY
}

/** Sets a value so that React takes it for the user's. It ignores one that came through the element's own setter. */
export function setValue(field: Element, value: string): void {
  Reflect.set(Object.getPrototypeOf(field), 'value', value, field)
}

function draftOf(field: TextField): Draft {
  const { value, selectionStart: start, selectionEnd: end } = field
  if (typeof start === 'number' && typeof end === 'number') return { text: value, start, end }
  const known = drafts.get(field)
  if (known?.value === value) return known
  // Typing a date replaces the one that was there.
  return { text: value, start: HOLDS_TIME.test(field.type) ? 0 : value.length, end: value.length }
}

function remember(field: TextField, draft: Draft): void {
  drafts.set(field, { ...draft, value: field.value })
  const { start, end } = draftOf(field)
  if (start !== draft.start || end !== draft.end) field.setSelectionRange(draft.start, draft.end)
}

/** Puts the caret at the end of a field. If it has the focus, a selection or a caret that keys have moved stays. */
export function prepareToType(field: TextField, hadFocus: boolean): void {
  const { start, end } = draftOf(field)
  const stays = hadFocus && (start !== end || drafts.has(field))
  if (!stays && !HOLDS_TIME.test(field.type)) moveCaret(field, 'bottom')
}

/** The place one character before or after the caret. An emoji is two code units. */
function beside({ text, start }: Draft, side: 'left' | 'right'): number {
  if (side === 'left') return start - ([...text.slice(0, start)].at(-1)?.length ?? 0)
  return start + ([...text.slice(start)][0]?.length ?? 0)
}

/** Moves the caret by a character, to either end of its line, or to the end of the text. */
export function moveCaret(field: TextField, to: 'left' | 'right' | 'home' | 'end' | 'bottom'): void {
  const draft = draftOf(field)
  const { text, start, end } = draft
  const place = {
    left: start < end ? start : beside(draft, 'left'),
    right: start < end ? end : beside(draft, 'right'),
    home: text.slice(0, start).lastIndexOf('\n') + 1,
    end: `${text}\n`.indexOf('\n', end),
    bottom: text.length,
  }[to]
  remember(field, { text, start: place, end: place })
}

/** Selects all the text of a field. */
export function selectAll(field: TextField): void {
  const { text } = draftOf(field)
  remember(field, { text, start: 0, end: text.length })
}

/** Types `data` in place of the selection. Without data, `inputType` says in which direction to delete. */
export function edit(element: Element, inputType: string, data = ''): void {
  const isField = isTextField(element)
  if (isField ? element.readOnly : !isRichText(element)) return
  const init = { inputType, data: inputType === 'insertText' ? data : null }
  if (!send('beforeinput', element, init)) return
  if (!(isField ? editField(element, inputType, data) : editRichText(element, inputType, data))) return
  send('input', element, { ...init, cancelable: false })
  // A listener may have rewritten the text, as a mask for phone numbers does. That is still the user's edit.
  if (isField) remember(element, draftOf(element))
}

function editField(field: TextField, inputType: string, data: string): boolean {
  const draft = draftOf(field)
  const isCaret = draft.start === draft.end
  const start = isCaret && inputType === 'deleteContentBackward' ? beside(draft, 'left') : draft.start
  const end = isCaret && inputType === 'deleteContentForward' ? beside(draft, 'right') : draft.end
  const text = draft.text.slice(0, start) + data + draft.text.slice(end)
  const isNumber = field.type === 'number'
  const isRefused = text.length > roomIn(field) || (isNumber && !/^[-+]?\d*\.?\d*(?:e[-+]?\d*)?$/i.test(text))
  if (data === '' ? start === end : isRefused) return false
  awaitCommit(field)
  setValue(field, isNumber ? text.replace(/^\+|\.$/g, '') : text)
  remember(field, { text, start: start + data.length, end: start + data.length })
  return true
}

/** In a `contenteditable` element the caret is always at the end. */
function editRichText(element: Element, inputType: string, data: string): boolean {
  if (inputType === 'deleteContentForward') return false
  if (data !== '') {
    element.append(data === '\n' ? element.ownerDocument.createElement('br') : data)
    element.normalize()
    return true
  }
  let last: Node = element
  while (last.lastChild) last = last.lastChild
  if (last === element) return false
  const rest = last.nodeType === TEXT ? [...(last.nodeValue as string)].slice(0, -1).join('') : ''
  if (rest === '') last.parentNode?.removeChild(last)
  else last.nodeValue = rest
  return true
}

function awaitCommit(field: TextField): void {
  // A value that a script has set since the last key is the new start.
  if (uncommitted.has(field) && drafts.get(field)?.value === field.value) return
  uncommitted.set(field, field.value)
  // On the way down from the root, because `change` comes before the field's own listeners hear of `blur`.
  field.getRootNode().addEventListener('blur', commitOnBlur, true)
}

function commitOnBlur(event: Event): void {
  commit(event.target as Element)
}

/** Fires `change` if keys have changed a field's value, as happens on Enter and when it loses the focus. */
export function commit(field: Element): void {
  const before = uncommitted.get(field)
  if (!uncommitted.delete(field)) return
  const { value } = field as TextField
  if (value !== before && value === drafts.get(field)?.value) send('change', field, { cancelable: false })
}
