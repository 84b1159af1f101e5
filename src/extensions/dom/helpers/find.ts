/// <reference lib="dom" preserve="true" />

import { host } from '../../../core/host.js'
import { need } from '../../../core/matchers.js'
import { print } from '../../../core/values.js'
import { indented, isNode, type Printable } from './markup.js'
import { needPossible, whyOutOfReach } from './reach.js'
import { checkedState, hasText, isDisabled, queryAll, type TextMatch, textOf, tidy } from './tree.js'

const SHOWN_NAMES = 12
const SHOWN_MARKUP = 300
const FIELDS =
  'input:not([type="hidden"]), textarea, select, [contenteditable], [aria-checked], [role="textbox"]'
const NOT_LABEL_TEXT = /^(?:script|style|template|select|textarea)$/

/** An element, with the texts by which a user knows it. */
export interface Named {
  element: HTMLElement
  names: string[]
}

/** Throws unless a helper was given something to search. */
export function needContainer(container: unknown, helper: string): void {
  need(isNode(container), helper, 'a document or an element as its first argument', container)
  const wanted = 'a document or an element of a full DOM, such as happy-dom or jsdom'
  need('querySelectorAll' in (container as Node), helper, wanted, container)
}

/** Throws unless `text` is something to look for. An empty text would match anything. */
export function needText(text: unknown, helper: string): void {
  need(
    typeof text === 'string' ? text.trim() !== '' : host.types.isRegExp(text),
    helper,
    'a text or a RegExp',
    text,
  )
}

/** An element with its text, its `aria-label` and its value. */
export function named(element: HTMLElement): Named {
  // List items and meters have a number there, which nobody reads.
  const { value } = element as HTMLInputElement
  const others = [element.getAttribute('aria-label'), value].filter((name) => typeof name === 'string')
  return { element, names: [textOf(element), ...others.map(tidy)] }
}

/** The candidates called just `text`, or else those that have it in a name: "Save" is not "Save all". */
export function bestMatches(candidates: Named[], text: TextMatch): HTMLElement[] {
  const exact = candidates.filter(({ names }) => typeof text === 'string' && names.includes(tidy(text)))
  const found = exact.length > 0 ? exact : candidates.filter((candidate) => mentions(candidate, text))
  return found.map(({ element }) => element)
}

/** Those of `matches` that a person could use, or else all of them. */
export function preferUsable(
  matches: HTMLElement[],
  whyNot: (element: HTMLElement) => string | undefined,
): HTMLElement[] {
  const usable = matches.length > 1 ? matches.filter((element) => whyNot(element) === undefined) : []
  return usable.length > 0 ? usable : matches
}

function mentions({ names }: Named, text: TextMatch): boolean {
  return names.some((name) => hasText(name, text))
}

/** The error of a failed search, which shows what was there instead. */
export function notFound(what: string, container: ParentNode, candidates: Named[] = []): Error {
  const names = [...new Set(candidates.flatMap(({ names }) => names.find(Boolean) ?? []))]
  const more = names.length > SHOWN_NAMES ? ` and ${names.length - SHOWN_NAMES} more` : ''
  const listed = names.slice(0, SHOWN_NAMES).map((name) => print(name, 60))
  if (names.length > 0) return new Error(`found no ${what}, only ${listed.join(', ')}${more}`)
  const markup = indented((container as Document).body ?? container)
  const cut = markup.length > SHOWN_MARKUP ? `\n(${markup.length - SHOWN_MARKUP} more characters)` : ''
  return new Error(`found no ${what} in:\n${markup.slice(0, SHOWN_MARKUP)}${cut}`)
}

function search(helper: string, container: ParentNode, selector: string, text?: TextMatch): HTMLElement[] {
  needContainer(container, helper)
  need(typeof selector === 'string', helper, 'a CSS selector', selector)
  const elements = queryAll(container, selector)
  if (text === undefined) return elements
  needText(text, helper)
  return elements.filter((element) => mentions(named(element), text))
}

/**
 * Every element that matches `selector`, and has `text` in its text, its `aria-label` or its value.
 * @example expect(findElements(page.document, 'li', 'Milk')).toHaveLength(1)
 */
export function findElements<Found extends Element = HTMLElement>(
  container: ParentNode,
  selector: string,
  text?: TextMatch,
): Found[] {
  return search('findElements', container, selector, text) as Element[] as Found[]
}

/**
 * The first of `findElements`. Without one it throws, and shows what was there.
 * @example expect(findElement(page.document, 'h1')).toHaveText('Welcome')
 */
export function findElement<Found extends Element = HTMLElement>(
  container: ParentNode,
  selector: string,
  text?: TextMatch,
): Found {
  const [element] = search('findElement', container, selector, text)
  if (element) return element as Element as Found
  const what = `element ${print(selector)}${text === undefined ? '' : ` with the text ${print(text)}`}`
  throw notFound(what, container, queryAll(container, selector).map(named))
}

/**
 * The form field with this `<label>`, `aria-label` or `aria-labelledby`.
 * @example expect(findInput(page.document, 'Name')).toHaveValue('Ada')
 */
export function findInput<Found extends Element = HTMLInputElement>(
  container: ParentNode,
  label: TextMatch,
): Found {
  return findField('findInput', container, label) as Element as Found
}

/** The field with this label, which must be one that a person could use. `helper` is named in errors. */
export function usableField(helper: string, container: ParentNode, label: TextMatch): HTMLElement {
  const field = findField(helper, container, label)
  if (isDisabled(field)) throw new Error(`the field ${print(label)} is disabled`)
  needPossible('use', field, () => whyUnusable(field))
  return field
}

/** Pages often hide a checkbox and draw its label in its place, and a click on that label works as well. */
function whyUnusable(field: HTMLElement): string | undefined {
  const cause = whyOutOfReach(field, 'keyboard')
  if (cause === undefined || checkedState(field) === undefined) return cause
  const labels = queryAll(field.getRootNode() as ParentNode, 'label').filter(
    (label) => controlOf(label) === field,
  )
  return labels.some((label) => whyOutOfReach(label, 'mouse') === undefined) ? undefined : cause
}

function findField(helper: string, container: ParentNode, label: TextMatch): HTMLElement {
  needContainer(container, helper)
  needText(label, helper)
  const labels = queryAll(container, 'label').map((element) => ({
    text: textOf(element, NOT_LABEL_TEXT),
    control: controlOf(element),
  }))
  const fields = queryAll(container, FIELDS).map((element) => {
    const own = labels.filter(({ control }) => control === element).map(({ text }) => text)
    return { element, names: [...own, ...ariaNames(element)] }
  })
  const [field] = preferUsable(bestMatches(fields, label), whyUnusable)
  if (field) return field
  const stray = labels.find(({ text }) => hasText(text, label))
  if (!stray) throw notFound(`field with the label ${print(label)}`, container, fields)
  throw new Error(
    `the label ${print(stray.text)} belongs to no field: put the field inside it, or give it for="the field's id"`,
  )
}

/** The element with this id in the tree of `near`, which need not be in a document. */
function byId(near: Element, id: string): Element | undefined {
  let root: ParentNode = near
  while (root.parentNode) root = root.parentNode
  return [...root.querySelectorAll('[id]')].find((element) => element.id === id)
}

function controlOf(label: HTMLElement): Element | null | undefined {
  const id = label.getAttribute('for')
  return id === null ? label.querySelector(FIELDS) : byId(label, id)
}

function ariaNames(field: HTMLElement): string[] {
  const ids = field.getAttribute('aria-labelledby')?.trim().split(/\s+/) ?? []
  const labelledBy = ids.map((id) => byId(field, id)?.textContent ?? '').join(' ')
  const content = field.hasAttribute('aria-checked') ? textOf(field) : ''
  return [labelledBy, field.getAttribute('aria-label') ?? '', content].map(tidy).filter(Boolean)
}

/**
 * A node as indented markup. It needs no more of a DOM than undom has.
 * @example console.log(format(page.document.body))
 */
export function format(container: Printable): string {
  const printable = typeof container?.nodeType === 'number' && container.childNodes !== undefined
  need(printable, 'format', 'a node', container)
  return indented(container)
}
