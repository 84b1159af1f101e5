import { stringify } from '../shared.js'
import { clip, clipBoth, firstDifference } from '../values/clip.js'
import { compare } from '../values/compare.js'
import { diffTexts } from '../values/diff.js'
import { ABSENT, type Difference, differ, type Pair } from '../values/difference.js'
import { escapeLines, reveal } from '../values/escape.js'
import { explain, lookAlike, printPath, spellOut } from '../values/explain.js'
import { printSurvey, SHORT_VALUE } from '../values/findings.js'
import { isJson, printJsonLike } from '../values/json.js'
import { isError, isObject } from '../values/kinds.js'
import type { Compared } from '../values/mismatch.js'
import { DEFAULT, STRICT } from '../values/modes.js'
import { isSmall, printSorted } from '../values/print.js'
import { relevantParts } from '../values/relevant.js'
import { isBytes, survey } from '../values/survey.js'
import type { Diagnostic } from './yaml.js'

/** Reporters diff `expected` and `actual` themselves, and some take very long over more than this. */
export const VALUE_LIMIT = 1000
const DIFF_LIMIT = 20_000
/** What tap-difflet may show of the values and their differences, so that a failure fits 40 lines in all. */
const SCREEN_LINES = 26
/** Up to this size, an object with one changed value is read at a glance. */
const GLANCE_LINES = 10

type Contrast = Pick<Diagnostic, 'message' | 'diff' | 'recap'> & Pair

/**
 * The parts of a diagnostic that come from two values. `message` is what the check said. A fuller account of the
 * differences takes the place of the engine's words in it, or follows a person's `ownWords`.
 */
export function contrast(compared: Compared, message = '', ownWords = false): Contrast {
  const { actual, expected } = compared
  const mode = compared.mode ?? (compare(actual, expected) ? DEFAULT : STRICT)
  const first = compared.difference ?? compare(actual, expected, mode) ?? differ(actual, expected)
  const found = survey(compared, first, mode)
  const account = printSurvey(found, mode)
  const [finding] = found.findings
  const textDiff = textDiffOf(finding)
  const shown = isSmall(expected, DIFF_LIMIT) ? relevantParts(compared, mode) : compared
  // tap-difflet gives each missing property a line of its own.
  const missing = found.findings.some((one) => one.actual === ABSENT && !one.run) ? found.count : 0
  const room = SCREEN_LINES - lineCount(ownWords ? message + account : account) - missing
  const values = compared.isPrinted ? undefined : plainValues(shown, finding, room)
  const printed = values || textDiff ? undefined : printedValues(shown, finding)
  const sides = values ?? printed?.sides
  const diff = textDiff ?? diffOf(shown, found.findings) ?? printed?.diff

  const firstWords = explain(first)
  const isNews = account !== firstWords
  const isOnScreen = printed ? finding.parents.length === 0 && !finding.reason : showsAlone(values, finding)
  const isDiffed = textDiff !== undefined && finding.parents.length === 0
  const isSaid = compared.repeatsMessage || isDiffed || (!isNews && (isOnScreen || message.includes(account)))
  let words = account
  if (ownWords && isSaid) words = message
  else if (message.endsWith(firstWords)) words = fitted(message.slice(0, -firstWords.length) + account)
  else if (ownWords) words = fitted(`${message}\n${account}`)
  const lines = textDiffOf(finding, Math.max(12, SCREEN_LINES - 3 - lineCount(words)))
  if (!sides) return { message: words, expected: '', actual: words, diff, recap: lines }
  const recap = [ownWords || isNews || printed || !isOnScreen ? words : '', lines].filter(Boolean).join('\n')
  return { message: isNews ? words : message || words, ...sides, diff, recap }
}

/** A text as a diagnostic may hold it. */
export function fitted(text: string): string {
  return clip(escapeLines(clip(text, 2 * VALUE_LIMIT)), VALUE_LIMIT)
}

function lineCount(text: string): number {
  return text.split('\n').length
}

/** Whether tap-difflet's own diff of plain values says it all without colour. It merges two texts letter by letter. */
function showsAlone(values: Pair | undefined, difference: Difference): boolean {
  const isScalar = (value: unknown): boolean => value !== ABSENT && !isObject(value)
  if (!values || typeof values.actual === 'string') return false
  const isShort = lineCount(printJsonLike(values.actual, values.actual)) <= GLANCE_LINES
  return isShort && isScalar(difference.actual) && isScalar(difference.expected)
}

/** The values themselves, where every reporter can diff them, and tap-difflet within `room` lines. */
function plainValues({ actual, expected }: Pair, difference: Difference, room: number): Pair | undefined {
  if (isHardToSee(difference)) return undefined
  if (typeof actual === 'string' && typeof expected === 'string') {
    const [left, right] = clipBoth(actual, expected, VALUE_LIMIT)
    const areSmall = [left, right].every((text) => isJson(text) && lineCount(text) <= 4)
    return areSmall ? plainStrings(left, right) : undefined
  }
  const fits = (side: unknown): boolean =>
    isSmall(side, VALUE_LIMIT) && isJson(side) && stringify(side).length <= 1.2 * VALUE_LIMIT
  if (typeOf(actual) !== typeOf(expected) || !fits(actual) || !fits(expected)) return undefined
  const [left, right] = [printJsonLike(actual, expected), printJsonLike(expected, expected)]
  return left !== right && lineCount(left) <= Math.max(room, 1) ? { actual, expected } : undefined
}

function plainStrings(actual: string, expected: string): Pair | undefined {
  const texts = [actual, expected]
  if (!texts.some((text) => text === 'undefined' || readsAsData(text))) return { actual, expected }
  const [left, right] = texts.map((text) => `string ${stringify(text)}`)
  return `${left}${right}`.includes('\\') ? undefined : { actual: left, expected: right }
}

/** Short values as they print. */
function printedValues(pair: Pair, difference: Difference): { sides: Pair; diff: string } | undefined {
  if (isToldWhole(difference) || !isSmall([pair.actual, pair.expected], VALUE_LIMIT)) return undefined
  let left = printSorted(pair.actual, VALUE_LIMIT, 'line')
  let right = printSorted(pair.expected, VALUE_LIMIT, 'line')
  if (lookAlike(left, right)) [left, right] = [spellOut(left), spellOut(right)]
  if (left === right || Math.max(left.length, right.length) > SHORT_VALUE) return undefined
  const diff = diffTexts(left, right)
  const [got, wanted] = [labelled(pair.actual, left), labelled(pair.expected, right)]
  // When the actual text holds the whole expected one, tap-difflet's merged text is the actual one.
  return { sides: { actual: `${got} (expected ${wanted})`, expected: wanted }, diff }
}

/** Whether the first difference is one that colour alone would not show: a blank, or half an emoji. */
function isHardToSee({ actual, expected }: Difference): boolean {
  if (typeof actual !== 'string' || typeof expected !== 'string') return false
  const index = firstDifference(actual, expected)
  const blank = (char: string): boolean => /[\s\ud800-\udfff]/.test(char) || reveal(char) !== char
  return blank(actual.charAt(index)) || blank(expected.charAt(index)) || lookAlike(actual, expected)
}

function typeOf(value: unknown): string {
  if (value === null) return 'null'
  return Array.isArray(value) ? 'array' : typeof value
}

/** Printed text, with its type in front where it could pass for data. */
function labelled(value: unknown, text: string): string {
  return readsAsData(text) ? `${value === null ? 'value' : typeOf(value)} ${text}` : text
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

/** Inside an object a text is one long line, so its own lines make the better diff. */
function textDiffOf({ actual, expected, parents }: Difference, room?: number): string | undefined {
  if (typeof actual !== 'string' || typeof expected !== 'string' || actual === expected) return undefined
  const hasLines = [actual, expected].map((text) => text.includes('\n'))
  if (parents.length > 0 ? hasLines.includes(false) : !hasLines.includes(true)) return undefined
  const path = printPath(parents)
  return diffTexts(...clipBoth(actual, expected, DIFF_LIMIT), path && `clipped to ${path}`, room)
}

/** Whether a difference lies in bytes or in an error, which the message shows better than a diff would. */
function isToldWhole(difference: Difference): boolean {
  return [difference, ...difference.parents].some(({ actual }) => isBytes(actual) || isError(actual))
}

function diffOf({ actual, expected }: Pair, findings: Difference[]): string | undefined {
  const sides = [actual, expected]
  if (findings.every(isToldWhole) || !sides.every((side) => isObject(side) && isSmall(side, DIFF_LIMIT)))
    return undefined
  const areJson = sides.every((side) => isJson(side))
  const [left = '', right = ''] = sides.map((side) =>
    areJson ? printJsonLike(side, expected) : printSorted(side, DIFF_LIMIT, 'lines'),
  )
  return left === right ? undefined : diffTexts(left, right)
}
