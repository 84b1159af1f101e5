import { countOf, escapeControls } from '../../core/values.js'
import { makeBox } from '../../extensions/box/boxes.js'
import { keepEnd, widthOf } from '../../extensions/box/width.js'
import type { ReportedPoint, RunResult } from '../../features/config.js'
import { fullName } from './failure.js'
import { type Colours, duration, tally } from './style.js'

/** How many files, and how many tests, are named as the slowest. */
const SLOWEST = 3
/** A test that is faster than this is not worth naming: its time is mostly noise. */
const SLOW_TEST_MS = 10
const MAX_WIDTH = 76
/** The two borders, each with a space beside it. */
const FRAME = 4

/** A file or a test, with the time that it took. Its name is safe to print. */
export interface Timing {
  name: string
  durationMs: number
}

/** The slowest tests so far, given those before `point`. */
export function slowestWith(tests: Timing[], point: ReportedPoint): Timing[] {
  const { file, durationMs = 0, skip } = point
  if (file === undefined || skip !== undefined || durationMs < SLOW_TEST_MS) return tests
  return slowestOf([...tests, { name: `${escapeControls(file)} > ${fullName(point)}`, durationMs }])
}

/** The box that ends a run: counts, time, and the slowest files and tests, in no more than `columns`. */
export function summaryBox(run: RunResult, slowTests: Timing[], columns: number, paint: Colours): string {
  const maxWidth = Math.min(columns, MAX_WIDTH)
  const room = Math.max(1, maxWidth - FRAME)
  const borderColor = run.failed > 0 ? 'red' : 'green'
  const verdict = paint.bold(paint[borderColor](run.failed > 0 ? 'FAIL' : 'PASS'))
  const files = run.files
    .filter(({ durationMs }) => durationMs > 0)
    .map(({ file, durationMs }) => ({ name: escapeControls(file), durationMs }))
  const rows = [
    ...flow([verdict, ...tally(run, paint)], room),
    ...flow([countOf(run.files.length, 'file'), duration(run.durationMs)], room),
    ...ranking('Slowest files', files.length > 1 ? slowestOf(files) : [], room, paint),
    ...ranking('Slowest tests', slowTests, room, paint),
  ]
  const content = rows.join('\n')
  return makeBox({ content, maxWidth, borderColor, borderStyle: 'rounded', paddingLeft: 1, paddingRight: 1 })
}

/** The parts side by side, on as many rows as they need. */
function flow(parts: string[], room: number): string[] {
  const rows: string[] = []
  for (const part of parts) {
    const joined = `${rows.at(-1)}  ${part}`
    if (rows.length > 0 && widthOf(joined) <= room) rows[rows.length - 1] = joined
    else rows.push(part)
  }
  return rows
}

function slowestOf(timings: Timing[]): Timing[] {
  return timings.toSorted((a, b) => b.durationMs - a.durationMs).slice(0, SLOWEST)
}

function ranking(title: string, timings: Timing[], room: number, paint: Colours): string[] {
  if (timings.length === 0) return []
  const width = Math.max(...timings.map(({ durationMs }) => duration(durationMs).length))
  const rows = timings.map(
    ({ name, durationMs }) =>
      `${paint.dim(duration(durationMs).padStart(width))}  ${keepEnd(name, room - width - 2)}`,
  )
  return ['', paint.dim(title), ...rows]
}
