// Puts the differences between two values into words.
import { clip, firstDifference } from './clip.js'
import { bytesOf } from './contents.js'
import { ABSENT, type Difference, isPattern, type Pair } from './difference.js'
import { escapeControls } from './escape.js'
import { explain, lookAlike, printPath, spellOut } from './explain.js'
import { isError, isObject, kindOf } from './kinds.js'
import { markLine } from './marks.js'
import type { Mode } from './modes.js'
import { className, countOf, print, printThrown } from './print.js'
import { type Finding, isBytes, type Survey } from './survey.js'

const MAX_LINES = 16
const MAX_LENGTH = 900
const BYTES_SHOWN = 16
/** Texts up to this length are compared at a glance. */
const SHORT_TEXT = 40
/** Printed values up to this length fit on one line together. */
export const SHORT_VALUE = 60
const TEXT_WINDOW = 160

/** The first few differences, each on a line of its own with its details below, and how many more there are. */
export function printSurvey({ findings, count, isPartial, reordered }: Survey, mode: Mode): string {
  let lines: string[] = []
  let left = count
  for (const finding of findings) {
    const [headline = '', ...details] = printFinding(finding, mode)
    // Several differences in one record name it once, after the last of them.
    const before = details.length === 1 && details[0] === lines.at(-1) ? lines.slice(0, -1) : lines
    const next = [...before, headline, ...details]
    if (lines.length > 0 && (next.length > MAX_LINES || next.join('\n').length > MAX_LENGTH)) break
    lines = next
    left--
  }
  if (left > 0) lines.push(`and ${isPartial ? 'at least ' : ''}${countOf(left, 'more difference')}`)
  else if (isPartial) lines.push('and there may be more differences')
  if (reordered) lines.push(...at(reordered, ['the elements are the expected ones, in another order']))
  return lines.join('\n')
}

function printFinding(finding: Finding, mode: Mode): string[] {
  const { actual, expected, parents, reason, run } = finding
  if (run) return printRun(run, parents)
  const around = (isKind: (value: unknown) => boolean): number =>
    parents.findLastIndex((parent) => isKind(parent.actual) && isKind(parent.expected))
  const [bytesAt, errorsAt] = [around(isBytes), around(isError)]
  if (bytesAt !== -1) return at(parents.slice(bytesAt + 1), printBytes(parents[bytesAt] as Pair))
  if (errorsAt !== -1) return at(parents.slice(errorsAt + 1), printErrors(parents[errorsAt] as Pair, finding))
  if (isError(actual) && isError(expected)) return at(parents, printErrors(finding, finding))
  const areTexts = typeof actual === 'string' && typeof expected === 'string' && !reason
  if (areTexts && Math.max(actual.length, expected.length) > SHORT_TEXT)
    return at(parents, printTexts(actual, expected))
  if (differsByRounding(actual, expected))
    return [
      explain(finding),
      '  they differ only by rounding, which toBeCloseTo and expect.closeTo allow for',
    ]
  // A reason, such as that the classes differ, may show neither value.
  const isUnshown =
    reason && isObject(actual) && isObject(expected) && !isPattern(expected) && kindOf(actual) !== 'set'
  if (isUnshown && !isGlance(finding)) return [explain(finding), ...stacked(print(actual), print(expected))]
  // A subset's diff leaves out the other keys, and one of them may be the missing one, misspelt.
  const isAsked = actual === ABSENT && (mode.subset || isPattern(parents[0]?.expected))
  const record = isAsked ? parents[0]?.actual : recordAround(parents)
  return [explain(finding), ...(record ? [`  in ${print(record, 100)}`] : [])]
}

function differsByRounding(actual: unknown, expected: unknown): boolean {
  if (typeof actual !== 'number' || typeof expected !== 'number' || Number.isInteger(actual - expected))
    return false
  return Math.abs(actual - expected) < 8 * Number.EPSILON * Math.abs(expected)
}

function isGlance({ actual, expected, parents }: Difference): boolean {
  return (
    parents.length === 0 &&
    [actual, expected].every((side) => !isError(side) && print(side).length <= SHORT_VALUE)
  )
}

function at(parents: Difference['parents'], [headline, ...details]: string[]): string[] {
  const path = printPath(parents)
  return [(path && `${path}: `) + headline, ...details]
}

/** Two texts, one above the other, with a mark under what differs. */
function stacked(actual: string, expected: string, marks = ''): string[] {
  return [`  expected ${expected}`, `  got      ${actual}`, ...(marks ? [`           ${marks}`] : [])]
}

/** In a long list, an index alone does not say which record is meant. */
function recordAround(parents: Difference['parents']): unknown {
  const level = parents.findIndex(({ key, actual }) => typeof key === 'number' && Object(actual).length > 5)
  return parents[level - 1]?.actual
}

function printRun(run: NonNullable<Finding['run']>, parents: Difference['parents']): string[] {
  const { side, list, start, count } = run
  const [one, many] = side === 'actual' ? ['an extra', 'extra'] : ['a missing', 'missing']
  const what = count === 1 ? `${one} element` : `${count} ${many} elements`
  const shown = list.slice(start, start + Math.min(count, isObject(list[start]) ? 3 : 10))
  const elements = shown.map((element) => print(element, count === 1 ? 200 : 100))
  if (count > shown.length) elements.push('…')
  const neighbours = Object.entries({ after: start - 1, before: start + count })
    .filter(([, index]) => index in list)
    .map(([word, index]) => `${word} ${print(list[index], 100)}`)
  const line = `${what} at ${printPath(parents)}: ${elements.join(', ')}`
  const whole = neighbours.length > 0 ? `${line} (${neighbours.join(', ')})` : line
  return whole.length <= 100 ? [whole] : [line, ...neighbours.map((neighbour) => `  ${neighbour}`)]
}

function printBytes(pair: Pair): string[] {
  const [actual, expected] = [bytesOf(pair.actual as never), bytesOf(pair.expected as never)]
  const common = Math.min(actual.length, expected.length)
  let first = common
  let count = 0
  for (let index = common - 1; index >= 0; index--) {
    if (actual[index] === expected[index]) continue
    first = index
    count++
  }
  const start = Math.max(0, first - BYTES_SHOWN / 2)
  const row = (bytes: Uint8Array): number[] => [...bytes.subarray(start, start + BYTES_SHOWN)]
  const print = (bytes: Uint8Array): string => {
    const hex = row(bytes).map((byte) => byte.toString(16).padStart(2, '0'))
    const text = String.fromCharCode(...row(bytes)).replace(/[^ -~]/g, '.')
    return `${hex.join(' ').padEnd(3 * Math.max(row(actual).length, row(expected).length))} |${text}|`
  }
  const marks = Array.from({ length: BYTES_SHOWN }, (_, index) =>
    actual[start + index] === expected[start + index] ? '  ' : '^^',
  )
  const extent =
    actual.length === expected.length
      ? `${count} of ${countOf(common, 'byte')}`
      : `expected ${countOf(expected.length, 'byte')}, got ${actual.length}`
  return [
    `the bytes first differ at [${first}] (${extent}). From [${start}], in hex:`,
    ...stacked(print(actual), print(expected), marks.join(' ').trimEnd()),
  ]
}

function printErrors(pair: Pair, difference: Difference): string[] {
  const [actual, expected] = [printError(pair.actual as Error), printError(pair.expected as Error)]
  const lines = ['the errors differ', ...stacked(actual, expected)]
  return actual === expected ? [...lines, `  ${explain(difference)}`] : lines
}

/** An error by what is compared of it. `inspect` goes by its stack, which may have another name in it. */
function printError(error: Error): string {
  const fields = Object.entries(error).filter(([key]) => !/^(?:name|message|stack)$/.test(key))
  if ('cause' in error) fields.push(['cause', error.cause])
  const type = className(error) === error.name ? '' : ` (class ${className(error)})`
  const headline = escapeControls(clip(printThrown(error), 300))
  return headline + type + (fields.length > 0 ? ` ${print(Object.fromEntries(fields))}` : '')
}

function printTexts(actual: string, expected: string): string[] {
  const index = firstDifference(actual, expected)
  const lines = actual.slice(0, index).split('\n')
  const hasLines = actual.includes('\n') || expected.includes('\n')
  const column = (lines.at(-1) as string).length
  const excerpt = (text: string): string => {
    const end = text.indexOf('\n', index)
    // The line's end is shown only if the other text goes on there.
    const line = text.slice(index - column, end === -1 ? undefined : Math.max(end, index + 1))
    const start = column > TEXT_WINDOW - 20 ? column - TEXT_WINDOW / 4 : 0
    const stop = start + (start > 0 ? TEXT_WINDOW / 2 : TEXT_WINDOW)
    return (start > 0 ? '…' : '') + print(line.slice(start, stop), 1000) + (stop < line.length ? '…' : '')
  }
  let [left, right] = [excerpt(actual), excerpt(expected)]
  if (lookAlike(left, right)) [left, right] = [spellOut(left), spellOut(right)]
  if (hasLines && Math.max(left.length, right.length) <= SHORT_TEXT)
    return [`line ${lines.length}: expected ${right}, got ${left}`]
  const where = hasLines ? `line ${lines.length}, column ${column + 1}` : `index ${index}`
  const lengths =
    hasLines || actual.length === expected.length
      ? ''
      : ` (expected length ${expected.length}, got ${actual.length})`
  return [`the texts first differ at ${where}${lengths}`, ...stacked(left, right, markLine(left, right))]
}
