import type { RunResult } from '../../config.js'
import { escapeControls, stripColours } from '../../core/values/escape.js'
import { countOf } from '../../core/values/print.js'
import { type Colours, duration, tally } from './style.js'
import { keepEnd, widthOf } from './width.js'

const SLOWEST = 3
const MAX_WIDTH = 76
/** The two borders, each with a space beside it. */
const FRAME = 4

/** The box that ends a run: counts, time and the slowest files, in no more than `columns`. */
export function summaryBox(run: RunResult, columns: number, paint: Colours): string[] {
  const room = Math.max(1, Math.min(columns, MAX_WIDTH) - FRAME)
  const tint = run.failed > 0 ? paint.red : paint.green
  const verdict = paint.bold(tint(run.failed > 0 ? 'FAIL' : 'PASS'))
  const rows = [
    ...flow([verdict, ...tally(run, paint)], room),
    ...flow([countOf(run.files.length, 'file'), duration(run.durationMs)], room),
    ...slowest(run, room, paint),
  ].map((row) => (widthOf(row) > room ? keepEnd(stripColours(row), room) : row))
  const width = Math.max(...rows.map(widthOf))
  const rule = '─'.repeat(width + 2)
  const body = rows.map((row) => `${tint('│')} ${row}${' '.repeat(width - widthOf(row))} ${tint('│')}`)
  return [tint(`╭${rule}╮`), ...body, tint(`╰${rule}╯`)]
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

function slowest({ files }: RunResult, room: number, paint: Colours): string[] {
  const timed = files.filter(({ durationMs }) => durationMs > 0)
  if (timed.length < 2) return []
  const slow = timed.sort((a, b) => b.durationMs - a.durationMs).slice(0, SLOWEST)
  const width = Math.max(...slow.map(({ durationMs }) => duration(durationMs).length))
  const rows = slow.map(({ file, durationMs }) => {
    const name = keepEnd(escapeControls(file), room - width - 2)
    return `${paint.dim(duration(durationMs).padStart(width))}  ${name}`
  })
  return ['', paint.dim('Slowest'), ...rows]
}
