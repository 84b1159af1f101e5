import { stringify } from '../shared.js'
import { clip, clipBoth, firstDifference } from '../values/clip.js'
import { compare } from '../values/compare.js'
import { diffTexts } from '../values/diff.js'
import { ABSENT, type Difference, differ, type Pair } from '../values/difference.js'
import { reveal } from '../values/escape.js'
import { explain, lookAlike, printPath, spellOut } from '../values/explain.js'
import { focus } from '../values/focus.js'
import { isJson, printJsonLike } from '../values/json.js'
import { isObject } from '../values/kinds.js'
import type { Compared } from '../values/mismatch.js'
import { DEFAULT, STRICT } from '../values/modes.js'
import { isSmall, print, printSorted } from '../values/print.js'
import type { Diagnostic } from './yaml.js'

/** Reporters diff `expected` and `actual` themselves, and some take very long over more than this. */
export const VALUE_LIMIT = 1000
const DIFF_LIMIT = 20_000

type Sides = Pair & Pick<Diagnostic, 'aside'>

/** The `expected`, `actual` and `diff` of a diagnostic. */
export function contrast(compared: Compared): Sides & Pick<Diagnostic, 'diff'> {
  const { actual, expected, mode = DEFAULT } = compared
  const difference = compared.difference ?? compare(actual, expected) ?? compare(actual, expected, STRICT)
  const known = difference ?? differ(actual, expected)
  return {
    ...sides(focus(compared, known, mode, VALUE_LIMIT), known),
    diff: diffOf(focus(compared, known, mode, DIFF_LIMIT), known),
  }
}

function sides({ actual, expected, path }: Pair & { path: string }, difference: Difference): Sides {
  if (path === '' && !isHardToSee(difference)) {
    if (typeof actual === 'string' && typeof expected === 'string') {
      const [left, right] = clipBoth(actual, expected, VALUE_LIMIT)
      if (isJson(left) && isJson(right)) return plainStrings(left, right)
    } else if (showsAsJson(actual, expected)) {
      return { actual, expected }
    }
  }
  // tap-difflet merges two texts letter by letter, so `undefined` against `1` needs saying in words.
  return {
    ...textSides({ actual, expected }, path, difference),
    aside: clip(explain(difference), VALUE_LIMIT),
  }
}

function textSides({ actual, expected }: Pair, path: string, difference: Difference): Pair {
  let [left, right] = asTexts(actual, expected)
  if (lookAlike(left, right)) [left, right] = [spellOut(left), spellOut(right)]
  if (left === right) left += ` (${explain(difference)})`
  if (path !== '')
    return { actual: `(clipped to ${path}) ${left}`, expected: `(clipped to ${path}) ${right}` }
  if (readsAsData(left) || readsAsData(right))
    return { actual: labelled(actual, left), expected: labelled(expected, right) }
  // tap-difflet merges the two texts letter by letter, and tells them apart by colour alone. When the actual text
  // holds the whole expected one, the merged text is the actual one, which can be read as it is.
  const repeats = isObject(actual) && isObject(expected) && left.length + right.length < VALUE_LIMIT
  return { actual: repeats ? `${left} (expected ${right})` : left, expected: right }
}

function asTexts(actual: unknown, expected: unknown): [string, string] {
  if (typeof actual === 'string' && typeof expected === 'string') {
    // Escapes take room, so the window is smaller here.
    const [left, right] = clipBoth(actual, expected, VALUE_LIMIT / 2)
    return clipBoth(print(left, Infinity), print(right, Infinity), VALUE_LIMIT)
  }
  return clipBoth(
    printSorted(actual, VALUE_LIMIT, 'line'),
    printSorted(expected, VALUE_LIMIT, 'line'),
    VALUE_LIMIT,
  )
}

function plainStrings(actual: string, expected: string): Pair {
  const label = (text: string): string => `string ${stringify(text)}`
  const ambiguous = [actual, expected].some((text) => text === 'undefined' || readsAsData(text))
  return ambiguous ? { actual: label(actual), expected: label(expected) } : { actual, expected }
}

/** Whether the first difference is one that colour alone would not show: a blank, or half an emoji. */
function isHardToSee({ actual, expected }: Difference): boolean {
  if (typeof actual !== 'string' || typeof expected !== 'string') return false
  const index = firstDifference(actual, expected)
  const blank = (char: string): boolean => /[\s\ud800-\udfff]/.test(char) || reveal(char) !== char
  return blank(actual.charAt(index)) || blank(expected.charAt(index)) || lookAlike(actual, expected)
}

function showsAsJson(actual: unknown, expected: unknown): boolean {
  if (![actual, expected].every((side) => isSmall(side, VALUE_LIMIT) && isJson(side))) return false
  const [left, right] = [printJsonLike(actual, expected), printJsonLike(expected, expected)]
  const length = Math.max(stringify(actual).length, stringify(expected).length)
  return (
    left !== right &&
    length <= 1.2 * VALUE_LIMIT &&
    typeOf(actual) === typeOf(expected) &&
    isMarkable(actual, expected)
  )
}

/** tap-difflet marks nothing where the actual array is shorter, or null or an array meets an object. */
function isMarkable(actual: unknown, expected: unknown): boolean {
  if (typeof actual !== 'object' || typeof expected !== 'object') return true
  if (typeOf(actual) !== typeOf(expected)) return false
  if (!isObject(actual) || !isObject(expected)) return true
  if (Array.isArray(actual) && actual.length < (expected.length as number)) return false
  return Object.keys(expected).every((key) => isMarkable(actual[key], expected[key]))
}

function typeOf(value: unknown): string {
  if (value === null) return 'null'
  return Array.isArray(value) ? 'array' : typeof value
}

function labelled(value: unknown, text: string): string {
  return value === ABSENT || value === undefined
    ? text
    : `${value === null ? 'value' : typeOf(value)} ${text}`
}

const JSON5_TOKEN =
  /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|\/\/.*|\/\*[\s\S]*?\*\/|[\p{ID_Continue}$]+\s*:|[+-]?(?:0x[\da-f]+|(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?|Infinity|NaN)|true|false|null/giu

/** Whether tap-arc might parse `text` as JSON5, and so print "1.0" and "1" alike. */
function readsAsData(text: string): boolean {
  const shape = text.replace(JSON5_TOKEN, (token) =>
    token.startsWith('/') ? '' : token.endsWith(':') ? '0:' : '0',
  )
  return /^\s*(?:0|[[{][\s[\]{},:0]*[\]}])\s*$/.test(shape)
}

function diffOf(
  { actual, expected, path }: Pair & { path: string },
  difference: Difference,
): string | undefined {
  // Inside an object a text is one long line, so its own lines make the better diff.
  const inner = isLongText(difference.actual) && isLongText(difference.expected)
  const texts = inner ? linesOf(difference.actual, difference.expected) : linesOf(actual, expected)
  if (!texts || texts[0] === texts[1]) return undefined
  const place = inner ? printPath(difference.parents) : path
  return diffTexts(...texts, place && `clipped to ${place}`)
}

function isLongText(value: unknown): boolean {
  return typeof value === 'string' && value.includes('\n')
}

function linesOf(actual: unknown, expected: unknown): [string, string] | undefined {
  if (typeof actual === 'string' && typeof expected === 'string') {
    return isLongText(actual) || isLongText(expected) ? clipBoth(actual, expected, DIFF_LIMIT) : undefined
  }
  if (!isObject(actual) || !isObject(expected)) return undefined
  if ([actual, expected].every((side) => isSmall(side, DIFF_LIMIT) && isJson(side))) {
    return [printJsonLike(actual, expected), printJsonLike(expected, expected)]
  }
  return [printSorted(actual, DIFF_LIMIT, 'lines'), printSorted(expected, DIFF_LIMIT, 'lines')]
}
