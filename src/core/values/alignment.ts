// Lines up two lists, so that one inserted element does not make all that follow it look different.
import { diffArrays } from 'diff'
import { isObject } from './kinds.js'

/** Past this many insertions and removals, lining up takes long and helps nobody. */
const MAX_EDITS = 600

/** An index in each list. An element that the other list lacks has only its own. */
export interface Slot {
  actual?: number
  expected?: number
}

type Same = (actual: unknown, expected: unknown) => boolean

/** The elements in which two lists differ: lined up or index by index, whichever gives fewer. */
export function differingSlots(actual: unknown[], expected: unknown[], same: Same): Slot[] {
  const byIndex: Slot[] = []
  for (let index = 0; index < Math.max(actual.length, expected.length); index++) {
    if (index >= actual.length) byIndex.push({ expected: index })
    else if (index >= expected.length) byIndex.push({ actual: index })
    else if (!same(actual[index], expected[index])) byIndex.push({ actual: index, expected: index })
  }
  const linedUp = byIndex.length > 1 ? lineUp(actual, expected, same) : undefined
  return linedUp && linedUp.length < byIndex.length ? linedUp : byIndex
}

function lineUp(actual: unknown[], expected: unknown[], same: Same): Slot[] | undefined {
  const comparator = (left: number, right: number): boolean => same(actual[left], expected[right])
  const runs = diffArrays([...actual.keys()], [...expected.keys()], { comparator, maxEditLength: MAX_EDITS })
  const likeness = (slot: Required<Slot>): number =>
    equalParts(actual[slot.actual], expected[slot.expected], same)
  // Where elements were replaced, the run of removed ones comes first.
  return runs?.flatMap((run, index) => {
    const next = runs[index + 1]
    if (run.removed) return pairUp(run.value, next?.added ? next.value : [], likeness)
    return run.added && !runs[index - 1]?.removed ? pairUp([], run.value, likeness) : []
  })
}

/** Pairs two runs of indexes in order. The longer run leaves out those that are least like the other's. */
function pairUp(actual: number[], expected: number[], likeness: (slot: Required<Slot>) => number): Slot[] {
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
