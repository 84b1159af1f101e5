/// <reference lib="dom" preserve="true" />
import { misuse, need } from '../../../core/matchers.js'
import { print } from '../../../core/values.js'
import { roomIn, setValue } from './editing.js'
import { send } from './events.js'
import {
  bestMatches,
  type Named,
  named,
  needContainer,
  needText,
  notFound,
  preferUsable,
  usableField,
} from './find.js'
import { submitLoose } from './key-actions.js'
import { focusedIn, needPossible, takesFocus, whyOutOfReach } from './reach.js'
import { checkedState, isDisabled, queryAll, selfAndAncestors, type TextMatch, textOf, tidy } from './tree.js'

const CLICKABLE =
  'a, button, summary, input[type="button"], input[type="submit"], input[type="reset"], input[type="image"], ' +
  '[role="button"], [role="link"], [role="tab"], [role="menuitem"]'

/** Dispatches an event with no fields of its own. `window` is for a target that is no node. */
export function fire(type: string, target: Node, window?: Window & typeof globalThis): boolean {
  return send(type, target, {}, window)
}

/** Presses and releases the mouse on an element, and says whether no listener prevented the click. */
function clickOn(element: HTMLElement): boolean {
  fire('pointerdown', element)
  if (fire('mousedown', element)) {
    // A click on something that cannot have the focus takes it from the field that had it.
    const taker = selfAndAncestors(element).find(takesFocus)
    if (taker) taker.focus()
    else if (element.isConnected) focusedIn(element.ownerDocument)?.blur()
  }
  fire('pointerup', element)
  fire('mouseup', element)
  return fire('click', element)
}

function namedControl(element: HTMLElement): Named {
  const images = [element, ...element.querySelectorAll('img')].map((image) => image.getAttribute('alt'))
  const others = [...images, element.getAttribute('title')].map((name) => tidy(name ?? ''))
  return { element, names: [...named(element).names, ...others] }
}

/**
 * Clicks the enabled link or button with this text. Of several, it takes one that a person could click.
 * @example click(page.document, 'Save')
 */
export function click(container: ParentNode, text: TextMatch): void {
  needContainer(container, 'click')
  needText(text, 'click')
  const controls = queryAll(container, CLICKABLE).map(namedControl)
  const whyNot = (element: Element): string | undefined => whyOutOfReach(element, 'mouse')
  const matches = preferUsable(bestMatches(controls, text), whyNot)
  if (matches.length === 0) throw notFound(`link or button with the text ${print(text)}`, container, controls)
  const target = matches.find((element) => !isDisabled(element))
  if (!target) throw new Error(`cannot click ${print(matches[0])}, which is disabled`)
  needPossible('click', target, () => whyNot(target))
  // A DOM submits only the forms that are in a document.
  const loose = !target.isConnected && (target as HTMLButtonElement).type === 'submit'
  const form = loose ? target.closest('form') : null
  if (clickOn(target) && form) submitLoose(form)
}

/**
 * Gives the field with this label a value, cut to its `maxlength`. A `<select>` takes an option's text or value,
 * or several.
 * @example fillIn(page.document, 'Name', 'Ada')
 */
export function fillIn(container: ParentNode, label: TextMatch, value: string | number | string[]): void {
  const field = usableField('fillIn', container, label)
  const several = field.localName === 'select' && field.hasAttribute('multiple') && Array.isArray(value)
  need(several || typeof value === 'string' || typeof value === 'number', 'fillIn', 'a text as value', value)
  if (checkedState(field) !== undefined)
    throw misuse(`the field ${print(label)} takes no text: use check or uncheck`)
  if (field.hasAttribute('readonly')) throw new Error(`the field ${print(label)} is read-only`)
  field.focus()
  if (field.localName === 'select') choose(field as HTMLSelectElement, [value].flat().map(String), label)
  else if ('value' in field) setValue(field, fitted(String(value), roomIn(field)))
  else field.textContent = String(value)
  fire('input', field)
  fire('change', field)
}

/** As much of `text` as there is room for, without half of a character at the end. */
function fitted(text: string, room: number): string {
  return text.length > room ? text.slice(0, room).replace(/[\ud800-\udbff]$/, '') : text
}

function choose(select: HTMLSelectElement, wanted: string[], label: TextMatch): void {
  const options = [...select.querySelectorAll('option')]
  const chosen = wanted.map((text) => {
    const option =
      options.find((option) => textOf(option) === tidy(text)) ?? options.find(({ value }) => value === text)
    if (!option) throw notFound(`option ${print(text)} in ${print(label)}`, select, options.map(named))
    if (isDisabled(option)) throw new Error(`the option ${print(text)} in ${print(label)} is disabled`)
    return option
  })
  for (const option of select.multiple ? options : chosen) option.selected = chosen.includes(option)
}

function toggle(helper: string, container: ParentNode, label: TextMatch, on: boolean): void {
  const field = usableField(helper, container, label)
  const state = checkedState(field)
  if (state === undefined)
    throw misuse(`${helper} needs a checkbox or a radio button, but got ${print(field)}`)
  if (state === on) throw new Error(`the field ${print(label)} is already ${helper}ed`)
  if (!on && field.matches('[type="radio"], [role="radio"]'))
    throw misuse(`the radio button ${print(label)} cannot be unchecked: check another of its group`)
  // Outside a document, a DOM toggles the field but tells no listener.
  const loose = !field.isConnected && field.localName === 'input'
  if (!clickOn(field) || !loose) return
  fire('input', field)
  fire('change', field)
}

/**
 * Clicks the checkbox or radio button with this label, which must be off.
 * @example check(page.document, 'I agree')
 */
export function check(container: ParentNode, label: TextMatch): void {
  toggle('check', container, label, true)
}

/**
 * Clicks the checkbox with this label, which must be on.
 * @example uncheck(page.document, 'Remember me')
 */
export function uncheck(container: ParentNode, label: TextMatch): void {
  toggle('uncheck', container, label, false)
}

/**
 * Goes to another path of the same page, as the back button would, so that a router hears of it.
 * @example navigate('/cart', page.window)
 */
export function navigate(path: string, window: Window = globalThis.window): void {
  need(typeof path === 'string', 'navigate', 'a path', path)
  if (!window?.history) throw misuse('navigate needs a window: write navigate(path, page.window)')
  const { PopStateEvent } = window as Window & typeof globalThis
  window.history.pushState(null, '', path)
  window.dispatchEvent(new PopStateEvent('popstate', { state: null }))
}
