import { resolve } from 'node:path'
import { changedSpans } from '../../core/failures.js'
import type { Place } from '../../core/host.js'
import type { Diagnostic } from '../../core/session.js'
import { escapeControls, escapeLines } from '../../core/values.js'
import { keepEnd, keepStart, widthOf } from '../../extensions/box/width.js'
import type { ReportedPoint } from '../../features/config.js'
import { readText } from '../../support/text.js'
import type { Colours } from './style.js'

const LINES_AROUND = 1
/** In a shorter line of a diff, the change is plain to see. */
const LONG_LINE = 30
/** The indent, the mark and the bar, with their spaces. */
const GUTTER = 7

// Taken now, because a test that shares this process may change it.
const cwd = process.cwd()

/** A point's name behind its heading, unless that only repeats the file. */
export function fullName({ file, heading, name }: ReportedPoint): string {
  return escapeControls(
    heading === file || heading === name || file === undefined ? name : `${heading} > ${name}`,
  )
}

/** A failure in full: what went wrong, how the values differ, and the line that says so. */
export function failureLines(
  point: ReportedPoint,
  diagnostic: Diagnostic,
  columns: number,
  paint: Colours,
): string[] {
  const title = fullName(point)
  const source = point.place ? sourceLines(point.place, columns, paint) : []
  const where = escapeControls(diagnostic.at ?? point.file ?? '')
  const place = source.length > 0 || title.includes(where) ? source : [paint.cyan(where)]
  const message = diagnostic.message === point.name ? [] : linesOf(diagnostic.message)
  const aside = diagnostic.aside && diagnostic.aside !== diagnostic.message ? linesOf(diagnostic.aside) : []
  const parts = [message, comparison(diagnostic, paint), place, trace(diagnostic, paint), aside]
  const body = parts.filter((part) => part.length > 0).flatMap((part) => ['', ...part])
  return [paint.bold(paint.red(`✖ ${title}`)), ...body.map((line) => line && `  ${line}`)]
}

function linesOf(text: string): string[] {
  return escapeLines(text.trimEnd()).split('\n')
}

/** In the dialect, a failure with nothing to compare has an empty `expected` and its words as `actual`. */
function isInWords({ expected, actual, operator, message }: Diagnostic): boolean {
  const isComparison = /^(?:equal|deepEqual)$/.test(operator ?? '') && !String(actual).startsWith(message)
  return expected === undefined || (expected === '' && !isComparison)
}

function comparison(diagnostic: Diagnostic, paint: Colours): string[] {
  const { diff, actual, expected } = diagnostic
  if (diff === undefined && isInWords(diagnostic)) return []
  const show = (value: unknown): string => (typeof value === 'string' ? value || "''" : JSON.stringify(value))
  const sides = (sign: string, value: unknown): string[] =>
    linesOf(`${show(value)}`).map((line) => `${sign} ${line}`)
  const lines = diff ? linesOf(diff).slice(2) : [...sides('-', actual), ...sides('+', expected)]
  const tints: Record<string, (text: string) => string> = { '-': paint.red, '+': paint.green, '@': paint.dim }
  const legend = `${paint.red('- actual')}  ${paint.green('+ expected')}`
  const painted = lines.map((line, index) => tints[line.charAt(0)]?.(marked(lines, index, paint)) ?? line)
  return [legend, '', ...painted]
}

/** A line of a diff. In a long one that has a counterpart, the characters that differ are in inverse video. */
function marked(lines: string[], index: number, paint: Colours): string {
  const line = lines[index] as string
  const other = line.length > LONG_LINE && counterpart(lines, index)
  if (!other) return line
  const mark = (text: string, [start, end]: [number, number]): string =>
    text.slice(0, start) + paint.inverse(text.slice(start, end)) + text.slice(end)
  return line.charAt(0) + changedSpans(line.slice(1), other.slice(1)).reduceRight(mark, line.slice(1))
}

/** The line that replaces the one at `index`, or that it replaces: the one as far down in the other run. */
function counterpart(lines: string[], index: number): string | undefined {
  const signAt = (at: number): string | undefined => lines[at]?.charAt(0)
  const isRemoved = signAt(index) === '-'
  let firstAdded = index
  while (isRemoved ? signAt(firstAdded) === '-' : signAt(firstAdded - 1) === '+')
    firstAdded += isRemoved ? 1 : -1
  let removed = 0
  while (signAt(firstAdded - removed - 1) === '-') removed++
  const other = isRemoved ? index + removed : index - removed
  return signAt(other) === (isRemoved ? '+' : '-') ? lines[other] : undefined
}

/** The stack without what is already on the screen. */
function trace({ stack, message, at }: Diagnostic, paint: Colours): string[] {
  if (!stack) return []
  const said = new Set(linesOf(message))
  const lines = linesOf(stack).filter(
    (line, index) =>
      !(line !== '' && said.has(line)) && !(index === 0 && line.startsWith('AssertionError: ')),
  )
  const telling = lines.filter((line) => line.trim() !== '' && line.trim() !== `at ${at}`)
  if (telling.length === 0) return []
  return lines.map((line) => (/^ +at /.test(line) ? paint.dim(line.trim()) : line))
}

function sourceLines({ file, line, column }: Place, columns: number, paint: Colours): string[] {
  let lines: string[]
  try {
    lines = readText(resolve(cwd, file)).trimEnd().split('\n')
  } catch {
    // The results may come from another machine.
    return []
  }
  const target = line - 1
  if (!(target in lines)) return []
  const first = Math.max(0, target - LINES_AROUND)
  const shown = lines.slice(first, target + LINES_AROUND + 1)
  const digits = `${first + shown.length}`.length
  const room = Math.max(20, columns - GUTTER - digits)
  const tidy = (text: string): string => escapeControls(text.replaceAll('\t', '  '))
  const frame = shown.flatMap((text, offset) => {
    const gutter = `${`${first + offset + 1}`.padStart(digits)} │`
    const from = (index: number): string => tidy(text.slice(index, index + 4 * room))
    if (first + offset !== target) return paint.dim(`  ${gutter} ${keepStart(from(0), room)}`.trimEnd())
    // A line that wraps would put the caret under the wrong place.
    const split = Math.max(0, column - 1)
    const before = keepEnd(tidy(text.slice(Math.max(0, split - 4 * room), split)), room - 12)
    const indent = widthOf(before)
    const caret = `  ${paint.dim(`${' '.repeat(digits)} │`)} ${' '.repeat(indent)}${paint.red('^')}`
    return [`${paint.red('>')} ${paint.dim(gutter)} ${before}${keepStart(from(split), room - indent)}`, caret]
  })
  return [paint.cyan(escapeControls(`${file}:${line}:${column}`)), ...frame]
}
