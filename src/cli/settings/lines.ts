// Arguments such as `cart.test.js:42` and `cart.test.js:42:7`.
import { resolve } from 'node:path'
import { type CodeToken, tokensOf } from '../../core/lexer.js'
import type { RunSettings } from '../../core/session.js'
import { pathFrom, shortPath } from '../../hosts/node/paths.js'
import { entryAt, isCode, readSource } from '../../loader/disk.js'
import { realPath } from '../../support/files.js'
import { UsageError } from './usage.js'

type LineFilter = NonNullable<RunSettings['lines']>[number]

const WITH_LINE = /^(.+?):(\d+)(?::(\d+))?:?$/s
const LINE_BREAK = /\r\n|[\n\r\u2028\u2029]/g
/** The tokens that carry a statement on, though they are the first on their line. */
const CONTINUING = ['.', '?.', ')', ']', '}']

/** Splits the arguments into bare paths and lines. A file that is also named without a line runs whole. */
export function takeLines(args: string[]): { paths: string[]; lines: LineFilter[] } {
  const fileOf = (path: string): string => shortPath(realPath(resolve(path)))
  const named = args.map((arg) => {
    const [, path = '', line, column] = WITH_LINE.exec(arg) ?? []
    if (line === undefined || entryAt(arg)) return { path: arg }
    if (entryAt(path) !== 'file') throw new UsageError(`${arg} names a line, but there is no file ${path}`)
    if (!isCode(path))
      throw new UsageError(`${arg} names a line, which only works in JavaScript and TypeScript`)
    const statements = statementsAt(
      readSource(path),
      /\.(?:[cm]?js|[jt]sx)$/.test(path),
      Number(line),
      Number(column),
    )
    return { path, line: { title: pathFrom('.', path), file: fileOf(path), line: Number(line), statements } }
  })
  const whole = named.filter(({ line }) => !line).map(({ path }) => fileOf(path))
  const lines = named.flatMap(({ line }) => (line && !whole.includes(line.file) ? line : []))
  return { paths: named.map(({ path }) => path), lines }
}

/**
 * The statements, arguments and other items of a list that hold a line. A column only decides between those on one
 * level, since an editor's cursor may as well be before the test or after it.
 */
export function statementsAt(
  source: string,
  jsx: boolean,
  line: number,
  column?: number,
): LineFilter['statements'] {
  const starts = [0, ...Array.from(source.matchAll(LINE_BREAK), (match) => match.index + match[0].length)]
  const placeOf = (offset: number): [number, number] => {
    const index = starts.findLastIndex((start) => start <= offset)
    return [index + 1, offset - (starts[index] as number) + 1]
  }
  const from = starts[line - 1] ?? Number.POSITIVE_INFINITY
  const to = starts[line] ?? Number.POSITIVE_INFINITY
  const cursor = from + (column ?? Number.NaN) - 1
  return rangesIn(source, jsx)
    .filter(({ start, end }) => start < to && end > from)
    .map(({ start, end, depth }) => ({
      start: placeOf(start),
      end: placeOf(end - 1),
      rank: 2 * depth + (start <= cursor && cursor <= end ? 2 : 1),
    }))
}

/** Where each statement starts and ends. On each level of brackets, one ends at a `;`, a `,` or the end of a line. */
function rangesIn(source: string, jsx: boolean): { start: number; end: number; depth: number }[] {
  const ranges: ReturnType<typeof rangesIn> = []
  const open: typeof ranges = []
  let last: CodeToken | undefined
  for (const token of tokensOf(source, jsx)) {
    const { value, depth, start, type } = token
    const gap = last ? source.slice(last.start + last.value.length, start) : ''
    const goesOn =
      CONTINUING.includes(value) || type === 'TemplateTail' || last?.value === '.' || last?.value === '=>'
    const isNew = last?.value === ';' || last?.value === ',' || gap.search(LINE_BREAK) !== -1
    // The statements inside a bracket end with it.
    open.splice(depth + 1)
    const range = ((goesOn || !isNew) && open[depth]) || { start, end: start, depth }
    if (range !== open[depth]) ranges.push(range)
    range.end = start + value.length
    open[depth] = range
    last = token
  }
  return ranges
}
