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
export function diffTexts(actual: string, expected: string, remark = '', room = MAX_LINES): string {
  const linesOf = (text: string): string[] => (text === '' ? [] : text.split('\n'))
  const runs = findRuns(linesOf(actual), linesOf(expected))
  const lines = runs.flatMap((run, index) => {
    if (!run.added && !run.removed) return unchanged(run.value, index === 0, index === runs.length - 1)
    const next = runs[index + 1]
    if (run.removed) return replaced(run.value, next?.added ? next.value : [], room - 2 * CONTEXT)
    return runs[index - 1]?.removed ? [] : replaced([], run.value, room - 2 * CONTEXT)
  })
  if (lines.length > room + 1)
    lines.splice(room, lines.length, `@@ ${lines.length - room} more lines clipped @@`)
  return ['--- actual', '+++ expected', ...(remark ? [`@@ ${remark} @@`] : []), ...lines].join('\n')
}

/** Lines and those that take their place. If they are too many, each side still gets its share of `room`. */
function replaced(removed: string[], added: string[], room: number): string[] {
  const side = (sign: string, own: string[], rivals: string[]): string[] =>
    own
      .slice(0, Math.max(Math.ceil(room / 2), room - rivals.length))
      .map((line, at) => changed(sign, line, rivals[at] ?? ''))
  const lines = [...side('-', removed, added), ...side('+', added, removed)]
  const hidden = removed.length + added.length - lines.length
  return hidden > 0 ? [...lines, `@@ ${hidden} more changed lines clipped @@`] : lines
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
    { value: actual.slice(same), removed: true },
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
