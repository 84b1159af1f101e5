// Which characters of a line differ from those of its counterpart.
import { diffChars } from 'diff'
import { firstDifference } from './clip.js'

const MAX_EDITS = 100
/** Fewer equal characters than this between two changes are only alike by chance. */
const MIN_GAP = 3

/** The stretches of `line` that `other` does not have, each from its start to its end. None if too much differs. */
export function changedSpans(line: string, other: string): [start: number, end: number][] {
  const spans: [number, number][] = []
  let end = 0
  for (const run of diffChars(line, other, { maxEditLength: MAX_EDITS }) ?? []) {
    const start = end
    if (!run.added) end += run.value.length
    if (!run.added && !run.removed) continue
    const last = spans.at(-1)
    if (last && start - last[1] < MIN_GAP) last[1] = end
    else spans.push([start, end])
  }
  const marked = spans.reduce((sum, [from, to]) => sum + to - from, 0)
  return marked > line.length / 2 ? [] : spans.filter(([from, to]) => from < to)
}

/** Carets to print under `line`, at least at its first difference. None where characters may not be one column wide. */
export function markLine(line: string, other: string): string {
  if (line === other || /[^ -\u02ff…]/.test(line)) return ''
  const first = firstDifference(line, other)
  let marks = `${' '.repeat(first)}^`
  for (const [start, end] of changedSpans(line, other)) marks = marks.padEnd(start).padEnd(end, '^')
  return marks
}
