// The conditions of `@media` and `@supports`. happy-dom answers the simple tests that it knows, and a condition
// that depends on any other has no answer.

import {
  declarationsOf,
  keywordOf,
  type Part,
  splitAt,
  TokenType,
  toCss,
  withoutSpace,
} from '../../css/syntax.js'
import { type Inner, unexported } from '../happy-dom.js'

/** Whether a condition holds. It is `undefined` where only a browser can tell. */
export type Truth = boolean | undefined

const MEDIA_FEATURES =
  /^(?:orientation|prefers-(?:color-scheme|reduced-motion)|forced-colors|(?:any-)?(?:hover|pointer)|display-mode)$/
/** A media query's `em` is that of the browser's default font. */
const FONT_SIZE = 16
const PIXELS: Record<string, number> = { '': 1, px: 1, em: FONT_SIZE, rem: FONT_SIZE }
const COMPARISONS: Record<string, (left: number, right: number) => boolean> = {
  '<': (left, right) => left < right,
  '<=': (left, right) => left <= right,
  '=': (left, right) => left === right,
  '>=': (left, right) => left >= right,
  '>': (left, right) => left > right,
}

/** Whether happy-dom takes each declaration that has been asked about. Some sheets ask hundreds of times. */
const taken = new Map<string, boolean>()

const not = (truth: Truth): Truth => (truth === undefined ? undefined : !truth)
const all = (truths: Truth[]): Truth =>
  truths.includes(false) ? false : truths.includes(undefined) ? undefined : true
const any = (truths: Truth[]): Truth => not(all(truths.map(not)))

/** Works out the `not`, `and`, `or` and parentheses of a condition. `judge` answers each test in it. */
function evaluate(parts: Part[], judge: (test: Part) => Truth): Truth {
  const terms = withoutSpace(parts).filter((part) => keywordOf(part) !== 'only')
  if (keywordOf(terms[0]) === 'not') return not(evaluate(terms.slice(1), judge))
  const truths = terms
    .filter((part) => !/^(?:and|or)$/.test(keywordOf(part)))
    .map((part) => {
      const [first] = part.type === TokenType.OpenParen ? withoutSpace(part.children ?? []) : []
      return first?.children || keywordOf(first) === 'not'
        ? evaluate(part.children ?? [], judge)
        : judge(part)
    })
  return terms.some((part) => keywordOf(part) === 'or') ? any(truths) : all(truths)
}

/** A test of the window's size, such as `min-width: 40em` or `400px < width <= 700px`. */
function compareSizes(parts: Part[], window: Inner): Truth {
  const [, limit, side] = /^(?:(min|max)-)?(width|height)$/.exec(keywordOf(parts[0])) ?? []
  const sizes: number[] = []
  const operators: string[] = []
  for (const { type, raw, value } of parts) {
    const before = sizes.length - 1
    if (type === TokenType.Colon) operators[before] = limit === 'min' ? '>=' : limit === 'max' ? '<=' : '='
    else if (type === TokenType.Delim) operators[before] = (operators[before] ?? '') + raw
    else if (type !== TokenType.Ident)
      sizes.push(
        Number(value || Number.NaN) * (PIXELS[raw.replace(/^[\d.+-]+/, '').toLowerCase()] ?? Number.NaN),
      )
    else
      sizes.push(
        { width: window.innerWidth, height: window.innerHeight }[side ?? value.toLowerCase()] ?? Number.NaN,
      )
  }
  if (sizes.some(Number.isNaN)) return undefined
  return all(
    operators.map((operator, at) => COMPARISONS[operator]?.(sizes[at] as number, sizes[at + 1] as number)),
  )
}

/** Whether a list of media queries holds for a window. An empty one does. */
export function mediaHolds(queries: Part[], window: Inner): Truth {
  const ask = (media: string): boolean => new unexported.MediaQueryList({ window, media }).matches
  const judge = (test: Part): Truth => {
    if (!test.children) return /^(?:all|screen|print)$/.test(keywordOf(test)) && ask(keywordOf(test))
    const parts = withoutSpace(test.children)
    return MEDIA_FEATURES.test(keywordOf(parts[0])) ? ask(`(${toCss(parts)})`) : compareSizes(parts, window)
  }
  return any(splitAt(',', queries).map((query) => evaluate(query, judge)))
}

/** Whether the condition of `@supports` holds. What happy-dom refuses may only be newer than it. */
export function supportsHolds(condition: Part[], window: Inner): Truth {
  const takes = (property: string, value: string): boolean => {
    const test = `${property}: ${value}`
    if (!taken.has(test)) {
      const { style } = window.document.createElement('div')
      style.setProperty(property, value)
      taken.set(test, style.length > 0)
    }
    return taken.get(test) === true
  }
  return evaluate(condition, ({ type, children = [] }) => {
    const [test] = type === TokenType.OpenParen ? declarationsOf(toCss(children)) : []
    if (!test) return undefined
    // happy-dom takes any value for a property that it does not know.
    const isKnown = !takes(test.property, 'no-such-value')
    return test.property.startsWith('--') || (isKnown && takes(test.property, test.value)) || undefined
  })
}
