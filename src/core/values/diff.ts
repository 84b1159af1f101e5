import { diffArrays } from 'diff'
import { clip, firstDifference } from './clip.js'
import { escapeControls, reveal } from './escape.js'

const CONTEXT = 3
const MAX_LINES = 80
const MAX_WIDTH = 200
/** Past this many changed lines, finding the shortest diff takes long and helps nobody. */
const MAX_EDITS = 400

interface Run {
  value: string[]
  added?: boolean
  removed?: boolean
}

/** A line diff from `actual` to `expected`: bounded, with a little context, and safe to print. */
export function diffTexts(actual: string, expected: string, remark = ''): string {
  const runs = findRuns(actual.split('\n'), expected.split('\n'))
  const lines = runs.flatMap((run, index) => {
    if (!run.added && !run.removed) return unchanged(run.value, index === 0, index === runs.length - 1)
    const rival = runs[run.added ? index - 1 : index + 1]
    return run.value.map((line, at) => changed(run.added ? '+' : '-', line, rival?.value[at] ?? ''))
  })
  if (lines.length > MAX_LINES) {
    lines.splice(MAX_LINES, lines.length, `@@ ${lines.length - MAX_LINES} more lines clipped @@`)
  }
  return ['--- actual', '+++ expected', ...(remark ? [`@@ ${remark} @@`] : []), ...lines].join('\n')
}

function findRuns(actual: string[], expected: string[]): Run[] {
  try {
    const runs = diffArrays(actual, expected, { maxEditLength: MAX_EDITS })
    if (runs) return runs
  } catch {
    // The library needs globals that a test may have taken away. The plain diff below does not.
  }
  const start = actual.findIndex((line, index) => line !== expected[index])
  const same = start === -1 ? actual.length : start
  return [
    { value: actual.slice(0, same) },
    { value: actual.slice(same, same + MAX_LINES / 2), removed: true },
    { value: expected.slice(same), added: true },
  ]
}

function unchanged(lines: string[], first: boolean, last: boolean): string[] {
  const shown = lines.map((line) => ` ${escapeControls(clip(line.replaceAll('\t', '  '), MAX_WIDTH))}`)
  const head = first ? 0 : CONTEXT
  const hidden = lines.length - head - (last ? 0 : CONTEXT)
  if (hidden > 1) shown.splice(head, hidden, `@@ ${hidden} equal lines @@`)
  return shown
}

function changed(sign: string, line: string, rival: string): string {
  const text = reveal(escapeControls(clip(line, MAX_WIDTH, firstDifference(line, rival))))
  return sign + text.replace(/ $/, '\\u0020')
}
