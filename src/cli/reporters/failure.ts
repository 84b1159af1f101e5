import { resolve } from 'node:path'
import type { ReportedPoint } from '../../config.js'
import { readText } from '../../files/text.js'
import type { Diagnostic } from '../../tap/yaml.js'
import { clip } from '../../values/clip.js'
import { escapeControls, escapeLines } from '../../values/escape.js'
import type { Colours } from './style.js'
import { widthOf } from './width.js'

const PLACE = /^(?:.*? \((.+):(\d+):(\d+)\)|(.+):(\d+):(\d+))$/
const LINES_AROUND = 1
const MAX_SOURCE_WIDTH = 200

// Taken now, because a test that shares this process may change it.
const cwd = process.cwd()

/** A point's name behind its heading, unless that only repeats the file. */
export function fullName({ file, heading, name }: ReportedPoint): string {
  return escapeControls(
    heading === file || heading === name || file === undefined ? name : `${heading} > ${name}`,
  )
}

/** A failure in full: what went wrong, how the values differ, and the line that says so. */
export function failureLines(point: ReportedPoint, diagnostic: Diagnostic, paint: Colours): string[] {
  const source = sourceLines(diagnostic.at, paint)
  const place =
    source.length === 0 && point.file ? [paint.cyan(escapeControls(diagnostic.at ?? point.file))] : source
  const message = diagnostic.message === point.name ? [] : linesOf(diagnostic.message)
  const parts = [message, comparison(diagnostic, paint), place, trace(diagnostic).map(paint.dim)]
  const body = parts
    .filter((part) => part.length > 0)
    .flatMap((part) => ['', ...part.map((line) => `  ${line}`)])
  return [paint.bold(paint.red(`✖ ${fullName(point)}`)), ...body]
}

function linesOf(text: string): string[] {
  return escapeLines(text.trimEnd()).split('\n')
}

/** In the dialect, a failure with nothing to compare has an empty `expected` and its words as `actual`. */
function isInWords({ expected, operator }: Diagnostic): boolean {
  return expected === undefined || (expected === '' && !/^(?:equal|deepEqual)$/.test(operator ?? ''))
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
  return [legend, '', ...lines.map((line) => tints[line.charAt(0)]?.(line) ?? line)]
}

/** The stack without what is already on the screen. */
function trace({ stack, message, at }: Diagnostic): string[] {
  if (!stack) return []
  const said = new Set(linesOf(message))
  const lines = linesOf(stack).filter(
    (line, index) => !said.has(line) && !(index === 0 && line.startsWith('AssertionError: ')),
  )
  return lines.length === 1 && lines[0]?.trim() === `at ${at}`
    ? []
    : lines.map((line) => line.replace(/^ +at /, 'at '))
}

function sourceLines(at: string | undefined, paint: Colours): string[] {
  const [file, line, column] =
    PLACE.exec(at ?? '')
      ?.slice(1)
      .filter(Boolean) ?? []
  if (file === undefined) return []
  let lines: string[]
  try {
    lines = readText(resolve(cwd, file)).trimEnd().split('\n')
  } catch {
    // The results may come from another machine.
    return []
  }
  const target = Number(line) - 1
  if (!(target in lines)) return []
  const first = Math.max(0, target - LINES_AROUND)
  const shown = lines.slice(first, target + LINES_AROUND + 1)
  const digits = `${first + shown.length}`.length
  const tidy = (text: string): string => escapeControls(clip(text, MAX_SOURCE_WIDTH).replaceAll('\t', '  '))
  const frame = shown.flatMap((text, offset) => {
    const gutter = `${`${first + offset + 1}`.padStart(digits)} │`
    if (first + offset !== target) return paint.dim(`  ${gutter} ${tidy(text)}`.trimEnd())
    const indent = ' '.repeat(widthOf(tidy(text.slice(0, Number(column) - 1))))
    const caret = `  ${paint.dim(`${' '.repeat(digits)} │`)} ${indent}${paint.red('^')}`
    return [`${paint.red('>')} ${paint.dim(gutter)} ${tidy(text)}`, caret]
  })
  return [paint.cyan(escapeControls(`${file}:${line}:${column}`)), ...frame]
}
