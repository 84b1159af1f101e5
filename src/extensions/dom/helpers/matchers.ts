/// <reference lib="dom" preserve="true" />

import { host } from '../../../core/host.js'
import { Expect, type MatcherResult, matchers, need } from '../../../core/matchers.js'
import { compare, print } from '../../../core/values.js'
import { DOCUMENT, ELEMENT, isNode, normalised, type Printable } from './markup.js'
import { parseWithoutDom } from './parse-html.js'
import { focusedIn, whyUnseen } from './reach.js'
import {
  checkedState,
  hasText,
  isDisabled,
  queryAll,
  selfAndAncestors,
  textOf,
  tidy,
  windowOf,
} from './tree.js'

declare module '../../../core/expect/types.js' {
  interface Matchers<R> {
    /** The node's whole text, with white space collapsed, is this text or matches this RegExp. */
    toHaveText(text: string | RegExp): R
    /** The element has this attribute, with a value that is or matches `value` if that is given. */
    toHaveAttribute(name: string, value?: string | RegExp): R
    /** The element has every one of these classes, which spaces separate. */
    toHaveClass(names: string): R
    /** The field has this value. A `<select multiple>` has an array. */
    toHaveValue(value: string | number | RegExp | string[]): R
    /** The checkbox or radio button is on. */
    toBeChecked(): R
    /** The element is disabled, by itself or by a fieldset. */
    toBeDisabled(): R
    /** The element is in a document, and no attribute or style of it or around it hides it. */
    toBeVisible(): R
    /** The element has the focus, or is the host of a shadow root that has it. */
    toHaveFocus(): R
    /** This node, or an element that matches this selector, is inside. */
    toContainElement(inner: Node | string): R
    /** The node has this markup, apart from white space, comments and the order of attributes. */
    toMatchHtml(html: string): R
  }
}

/** The result for "expected NODE to CLAIM, but FACT". */
function verdict(node: Node, holds: boolean, negated: boolean, claim: string, fact?: string): MatcherResult {
  const but = fact === undefined || negated ? '' : `, but ${fact}`
  const message = (): string => `expected ${print(node)} ${negated ? 'not ' : ''}to ${claim}${but}`
  return { pass: holds !== negated, message }
}

// A wrong value is a misuse and no mismatch, or `.not` would pass on the `null` of a failed query.
function needNode(value: unknown, matcher: string): asserts value is Node {
  need(isNode(value), matcher, 'a node', value)
}

function needElement(value: unknown, matcher: string): asserts value is Element {
  need(isNode(value) && value.nodeType === ELEMENT, matcher, 'an element', value)
}

function isOrMatches(actual: unknown, expected: unknown): boolean {
  if (host.types.isRegExp(expected)) return typeof actual === 'string' && hasText(actual, expected as RegExp)
  return compare(actual, expected) === undefined
}

function toHaveText(node: unknown, text: unknown, negated = false): MatcherResult {
  needNode(node, 'toHaveText')
  need(typeof text === 'string' || host.types.isRegExp(text), 'toHaveText', 'a text or a RegExp', text)
  const actual = textOf(node)
  const expected = typeof text === 'string' ? tidy(text) : text
  const claim = `have the text ${print(expected)}`
  const result = verdict(node, isOrMatches(actual, expected), negated, claim, `it has ${print(actual)}`)
  return typeof expected === 'string' ? { ...result, actual, expected } : result
}

function toHaveAttribute(element: unknown, name: unknown, value: unknown, negated = false): MatcherResult {
  needElement(element, 'toHaveAttribute')
  need(typeof name === 'string', 'toHaveAttribute', "an attribute's name", name)
  need(typeof value !== 'number' && typeof value !== 'boolean', 'toHaveAttribute', 'a text as value', value)
  const actual = element.getAttribute(name) ?? undefined
  const holds = actual !== undefined && (value === undefined || isOrMatches(actual, value))
  const claim = `have the attribute ${name}${value === undefined ? '' : ` with the value ${print(value)}`}`
  return verdict(element, holds, negated, claim, actual === undefined ? undefined : `it is ${print(actual)}`)
}

function toHaveClass(element: unknown, names: unknown, negated = false): MatcherResult {
  needElement(element, 'toHaveClass')
  need(typeof names === 'string' && names.trim() !== '', 'toHaveClass', 'a class name', names)
  const own = tidy(element.getAttribute('class') ?? '').split(' ')
  const wanted = tidy(names).split(' ')
  const holds = wanted.every((name) => own.includes(name))
  return verdict(element, holds, negated, `have the class ${print(names)}`)
}

function toHaveValue(element: unknown, value: unknown, negated = false): MatcherResult {
  needElement(element, 'toHaveValue')
  const field = element as HTMLSelectElement
  const isField = typeof field.value === 'string' || /^(?:meter|progress)$/.test(field.localName)
  need(isField, 'toHaveValue', 'a form field', element)
  need(value !== undefined && value !== null, 'toHaveValue', 'a value to compare with', value)
  const actual =
    field.localName === 'select' && field.multiple
      ? [...field.querySelectorAll('option')].filter(({ selected }) => selected).map((option) => option.value)
      : String(field.value)
  const isNumber = typeof value === 'number' && typeof actual === 'string' && actual.trim() !== ''
  const holds = isOrMatches(isNumber ? Number(actual) : actual, value)
  return verdict(element, holds, negated, `have the value ${print(value)}`, `it has ${print(actual)}`)
}

function toBeChecked(element: unknown, negated = false): MatcherResult {
  needElement(element, 'toBeChecked')
  const state = checkedState(element)
  need(state !== undefined, 'toBeChecked', 'a checkbox or a radio button', element)
  return verdict(element, state, negated, 'be checked')
}

function toBeDisabled(element: unknown, negated = false): MatcherResult {
  needElement(element, 'toBeDisabled')
  return verdict(element, isDisabled(element), negated, 'be disabled')
}

function toBeVisible(element: unknown, negated = false): MatcherResult {
  needElement(element, 'toBeVisible')
  const cause = whyUnseen(element)
  return verdict(element, cause === undefined, negated, 'be visible', cause)
}

function toHaveFocus(element: unknown, negated = false): MatcherResult {
  needElement(element, 'toHaveFocus')
  const { ownerDocument: document } = element
  const focused = focusedIn(document)
  const holds = (element.getRootNode() as Document).activeElement === element
  const holder = focused && focused !== document.body ? print(focused) : 'no element'
  return verdict(element, holds, negated, 'have the focus', `${holder} has it`)
}

function toContainElement(node: unknown, inner: unknown, negated = false): MatcherResult {
  needNode(node, 'toContainElement')
  need(typeof inner === 'string' || isNode(inner), 'toContainElement', 'a node or a selector', inner)
  const holds =
    typeof inner === 'string'
      ? queryAll(node as Element, inner).length > 0
      : selfAndAncestors(inner).includes(node, 1)
  return verdict(node, holds, negated, `contain ${print(inner)}`)
}

function toMatchHtml(node: unknown, html: unknown, negated = false): MatcherResult {
  needNode(node, 'toMatchHtml')
  need(typeof html === 'string', 'toMatchHtml', 'markup as text', html)
  const actual = normalised((node as Document).documentElement ?? node)
  const expected = normalised(parseLike(node, html))
  return { ...verdict(node, actual === expected, negated, `match ${print(html)}`), actual, expected }
}

/** Parses `html` with the DOM of `node` if that has a parser, so that both sides went through the same one. */
function parseLike(node: Node, html: string): Printable {
  const window = [windowOf(node), globalThis.window].find((one) => one?.DOMParser)
  const name = node.nodeType === DOCUMENT ? 'html' : node.nodeName.toLowerCase()
  // A template drops these three tags.
  const outerTag = /^(?:html|head|body)$/.test(name) ? name : undefined
  if (!window) return parseWithoutDom(html, outerTag)
  if (outerTag)
    return new window.DOMParser().parseFromString(html, 'text/html').querySelector(outerTag) as Element
  const template = window.document.createElement('template')
  template.innerHTML = html
  return template.content
}

Expect.addMatcher('toHaveText', toHaveText)
Expect.addMatcher('toHaveAttribute', toHaveAttribute, { optional: 1 })
Expect.addMatcher('toHaveClass', toHaveClass)
Expect.addMatcher('toHaveValue', toHaveValue)
Expect.addMatcher('toBeChecked', toBeChecked)
Expect.addMatcher('toBeDisabled', toBeDisabled)
Expect.addMatcher('toContainElement', toContainElement)
Expect.addMatcher('toMatchHtml', toMatchHtml)
// Projects have long had matchers of these two names, such as jest-dom's, and those stay.
if (!matchers.has('toBeVisible')) Expect.addMatcher('toBeVisible', toBeVisible)
if (!matchers.has('toHaveFocus')) Expect.addMatcher('toHaveFocus', toHaveFocus)
