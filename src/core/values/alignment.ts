// Lines up two lists, so that one inserted element does not make all that follow it look different.
import { diffArrays } from 'diff'
import { isObject } from './kinds.js'

/** Past this many insertions and removals, lining up takes long and helps nobody. */
const MAX_EDITS = 300

/** An index in each list. An element that the other list lacks has only its own. */
export interface Slot {
  actual?: number
  expected?: number
}

type Likeness = (slot: Required<Slot>) => number
type Same = (actual: unknown, expected: unknown) => boolean

/** The elements in which two lists differ: lined up or index by index, whichever gives fewer. */
export function differingSlots(actual: unknown[], expected: unknown[], same: Same): Slot[] {
  const common = Math.min(actual.length, expected.length)
  let [head, tail] = [0, 0]
  while (head < common && same(actual[head], expected[head])) head++
  while (head + tail < common && same(actual.at(-1 - tail), expected.at(-1 - tail))) tail++
  const [left = [], right = []] = [actual, expected].map((list) =>
    [...list.keys()].slice(head, list.length - tail),
  )

  const byIndex: Slot[] = []
  for (let at = 0; at < Math.max(left.length, right.length); at++) {
    const index = head + at
    if (at >= left.length) byIndex.push({ expected: index })
    else if (at >= right.length) byIndex.push({ actual: index })
    else if (!same(actual[index], expected[index])) byIndex.push({ actual: index, expected: index })
  }
  if (left.length === 0 || right.length === 0) return byIndex
  const linedUp = lineUp(
    left,
    right,
    (one, other) => same(actual[one], expected[other]),
    (slot) => equalParts(actual[slot.actual], expected[slot.expected], same),
  )
  const isBetter = linedUp && linedUp.length < byIndex.length + Number(left.length !== right.length)
  return isBetter ? linedUp : byIndex
}

function lineUp(
  actual: number[],
  expected: number[],
  comparator: (actual: number, expected: number) => boolean,
  likeness: Likeness,
): Slot[] | undefined {
  const runs = diffArrays(actual, expected, { comparator, maxEditLength: MAX_EDITS })
  // Where elements were replaced, the run of removed ones comes first.
  return runs?.flatMap((run, index) => {
    const next = runs[index + 1]
    if (run.removed) return pairUp(run.value, next?.added ? next.value : [], likeness)
    return run.added && !runs[index - 1]?.removed ? pairUp([], run.value, likeness) : []
  })
}

/** Pairs two runs of indexes in order. The longer run leaves out those that are least like the other's. */
function pairUp(actual: number[], expected: number[], likeness: Likeness): Slot[] {
  const slots: Slot[] = []
  while (actual.length > 0 || expected.length > 0) {
    const side = actual.length > expected.length ? 'actual' : 'expected'
    const [longer, shorter] = side === 'actual' ? [actual, expected] : [expected, actual]
    const next = { actual: actual[0] as number, expected: expected[0] as number }
    const hasBetterPartner = (): boolean => {
      const candidates = longer.slice(0, 1 + longer.length - shorter.length)
      const scores = candidates.map((index) => likeness({ ...next, [side]: index }))
      return scores.indexOf(Math.max(...scores)) > 0
    }
    if (shorter.length === 0 || hasBetterPartner()) slots.push({ [side]: longer.shift() })
    else slots.push({ actual: actual.shift() as number, expected: expected.shift() as number })
  }
  return slots
}

/** How many properties of two objects are the same, which says how alike they are. */
export function equalParts(actual: unknown, expected: unknown, same: Same): number {
  if (!isObject(actual) || !isObject(expected)) return 0
  const keys = Object.keys(expected).slice(0, 20)
  return keys.filter((key) => same(actual[key], expected[key])).length
}
