// Which characters of a line differ from those of its counterpart.
import { diffArrays } from 'diff'
import { firstDifference } from './clip.js'

const MAX_EDITS = 40
const WORD_OR_SIGN = /[\p{L}\p{N}]+|[\s\S]/gu

/** The stretches of `line` that `other` does not have, each from its start to its end. None if too much differs. */
export function changedSpans(line: string, other: string): [start: number, end: number][] {
  const words = (text: string): string[] => text.match(WORD_OR_SIGN) ?? []
  const runs = diffArrays(words(line), words(other), { maxEditLength: MAX_EDITS }) ?? []
  const spans: [number, number][] = []
  let start = 0
  for (const [index, run] of runs.entries()) {
    if (run.added) continue
    const own = [...run.value.join('')]
    const end = start + own.join('').length
    if (run.removed) {
      // Within a changed word, the ends that are alike stay unmarked.
      const rival = runs[index + 1]?.added ? [...(runs[index + 1]?.value.join('') ?? '')] : []
      while (own.length > 1 && own.at(-1) === rival.at(-1)) [own, rival].map((side) => side.pop())
      while (own.length > 1 && own[0] === rival[0])
        start += [own, rival].map((side) => side.shift())[0]?.length ?? 0
      spans.push([start, start + own.join('').length])
    }
    start = end
  }
  const marked = spans.reduce((sum, [from, to]) => sum + to - from, 0)
  return marked > line.length / 2 ? [] : spans
}

/** Carets to print under `line`, at least at its first difference. None where characters may not be one column wide. */
export function markLine(line: string, other: string): string {
  if (line === other || /[^ -\u02ff…]/.test(line)) return ''
  const first = firstDifference(line, other)
  const spans = changedSpans(line, other)
  if (!spans.some(([start]) => start <= first)) spans.unshift([first, first + 1])
  return spans.reduce((marks, [start, end]) => marks.padEnd(start).padEnd(end, '^'), '')
}
