// The equality engine stops at the first difference. For a failure, this asks it about each part in turn.
import { host } from '../host.js'
import { differingSlots, type Slot } from './alignment.js'
import { compareWithin } from './compare.js'
import { ABSENT, type Difference, differ, isPattern, type Key, type Pair } from './difference.js'
import { fingerprinter } from './fingerprint.js'
import { hasKey, ownKeys } from './keys.js'
import { isObject, kindOf, tagOf } from './kinds.js'
import type { Asked, Mode } from './modes.js'
import { unpaired } from './pairing.js'
import { print } from './print.js'

const KEPT = 8
const MAX_DEPTH = 30
const MAX_LENGTH = 1_000_000
const MAX_REORDERED = 1000
/** Values that are very large, or whose parts all refer to each other, could take very long. */
const MAX_COMPARISONS = 500_000
const TIME_LIMIT = 10_000

type Parents = Difference['parents']
type Bag = Record<PropertyKey, unknown>

/** A difference. With `run`, it is a row of elements that only the list on that side has. */
export interface Finding extends Difference {
  run?: { side: keyof Pair; list: unknown[]; start: number; count: number }
}

/** The first few differences between two values, and how many there are. */
export interface Survey {
  findings: [Finding, ...Finding[]]
  count: number
  /** Whether there may be more than `count`. */
  isPartial: boolean
  /** The way to the first list that has the expected elements in another order. */
  reordered: Parents | undefined
}

/** Finds the differences between two values, of which the engine has found `first`. Never throws. */
export function survey(whole: Pair, first: Difference, mode: Mode): Survey {
  const surveyor = new Surveyor(mode)
  try {
    surveyor.visit(whole, first, [])
  } catch {
    // It took too long, or a getter or a pattern threw at a part that the engine had not come to.
    surveyor.isPartial = true
  }
  const { findings, count, isPartial, reordered } = surveyor
  // There are none if the values have changed since they were compared.
  const [head = first, ...rest] = findings
  return { findings: [head, ...rest], count: Math.max(1, count), isPartial, reordered }
}

/** Whether `value` holds plain bytes, which are best read in hex. */
export function isBytes(value: unknown): value is ArrayBufferLike | ArrayBufferView {
  return isObject(value) && (kindOf(value) === 'buffer' || tagOf(value) === 'Uint8Array')
}

class Surveyor {
  readonly findings: Finding[] = []
  count = 0
  isPartial = false
  reordered: Parents | undefined
  private readonly deadline = host.timers.now() + TIME_LIMIT
  private comparisons = 0
  /** The pairs that are being visited. */
  private readonly outer: Pair[] = []

  constructor(private mode: Mode) {}

  /** Looks into two values that differ. `first` is what the engine says about them. */
  visit({ actual, expected }: Pair, first: Difference, parents: Parents): void {
    const { count } = this
    if (isObject(actual) && isObject(expected) && parents.length < MAX_DEPTH) {
      this.outer.push({ actual, expected })
      this.visitParts(actual, expected, first, parents)
      this.outer.pop()
    }
    if (this.count === count) this.add({ ...first, parents: [...first.parents, ...parents] })
  }

  private visitParts(actual: Bag, expected: Bag, first: Difference, parents: Parents): void {
    const kind = kindOf(expected)
    const step = (key: Key): Parents => [{ key, actual, expected }, ...parents]
    const { asked } = (first.parents.at(-1) ?? {}) as { asked?: Asked }
    if (asked) this.visitAsked(actual, asked, step)
    if (isPattern(expected)) return
    if (kind === 'set' && kindOf(actual) === 'set')
      this.visitSets(actual as never, expected as never, parents)
    // Without a parent, the two differ as wholes, as instances of two classes do.
    if (first.parents.length === 0 || isBytes(expected)) return
    if (kind === 'map') this.visitMaps(actual as never, expected as never, step)
    else if (kind === 'object') this.visitProperties(actual, expected, step)
    else if (kind === 'array' || kind === 'typed array') {
      const lists = [actual, expected] as unknown as ArrayLike<unknown>[]
      if (lists.some(({ length }) => length > MAX_LENGTH)) this.isPartial = true
      else this.visitLists(...(lists.map((list) => Array.from(list)) as [unknown[], unknown[]]), step)
    }
  }

  /** Visits the properties that a pattern asks for, by the pattern's own rules. */
  private visitAsked(actual: Bag, { properties, mode }: Asked, step: (key: Key) => Parents): void {
    const outer = this.mode
    this.mode = mode
    for (const key of ownKeys(properties, 'object', mode))
      this.visitPart(key in actual ? actual[key] : ABSENT, Reflect.get(properties, key), step(key))
    this.mode = outer
  }

  private visitProperties(actual: Bag, expected: Bag, step: (key: Key) => Parents): void {
    const { mode } = this
    const mayInherit = mode.subset || mode.prototypes === 'shape'
    for (const key of new Set([expected, actual].flatMap((side) => ownKeys(side, 'object', mode)))) {
      const left = hasKey(actual, key) || (mayInherit && key in actual) ? actual[key] : ABSENT
      this.visitPart(left, hasKey(expected, key) ? expected[key] : ABSENT, step(key))
    }
  }

  private visitLists(actual: unknown[], expected: unknown[], step: (key: Key) => Parents): void {
    let previous: { slot: Slot; finding: Finding } | undefined
    const slots = differingSlots(actual, expected, this.same)
    if (actual.length === expected.length && slots.length > 1)
      this.noteOrder(actual, expected, step(0).slice(1))
    for (const slot of slots) {
      const side = slot.actual === undefined ? 'expected' : 'actual'
      const start = slot[side] as number
      if (slot.actual !== undefined && slot.expected !== undefined) {
        this.visitPart(actual[start], expected[slot.expected], step(start))
      } else if (previous?.finding.run && previous.slot[side] === start - 1) {
        previous.finding.run.count++
        previous.slot = slot
      } else {
        const list = side === 'actual' ? actual : expected
        const run = { side, list, start, count: 1 } as const
        const finding = { ...differ(ABSENT, ABSENT), [side]: list[start], parents: step(start), run }
        previous = { slot, finding }
        this.add(finding)
      }
    }
  }

  private noteOrder(actual: unknown[], expected: unknown[], parents: Parents): void {
    if (this.reordered || actual.length > MAX_REORDERED) return
    if (unpaired(actual, expected, this.same).missing.length === 0) this.reordered = parents
  }

  private visitMaps(
    actual: Map<unknown, unknown>,
    expected: Map<unknown, unknown>,
    step: (key: Key) => Parents,
  ): void {
    const keys = new Set([...expected.keys(), ...actual.keys()])
    // Keys that are objects pair up by their contents, which is for the engine to do.
    if ([...keys].some(isObject)) return
    for (const entry of keys) {
      const [left, right] = [actual, expected].map((map) => (map.has(entry) ? map.get(entry) : ABSENT))
      if (left === ABSENT || right === ABSENT) this.add({ ...differ(left, right), parents: step({ entry }) })
      else this.visitPart(left, right, step({ entry }))
    }
  }

  private visitSets(actual: Set<unknown>, expected: Set<unknown>, parents: Parents): void {
    const add = (words: string, member: unknown): void =>
      this.add({ ...differ(actual, expected, () => `the Set has ${words} ${print(member)}`), parents })
    for (const one of unmatched(expected, actual, (wanted, member) => this.same(member, wanted)))
      add('no match for the expected member', one)
    for (const one of unmatched(actual, expected, this.same)) add('the unexpected member', one)
  }

  private visitPart(actual: unknown, expected: unknown, parents: Parents): void {
    const first = this.comparePart(actual, expected)
    if (first) this.visit({ actual, expected }, first, parents)
  }

  /** Compares two values as properties, since some modes have other rules for those that are absent or on top. */
  private comparePart(actual: unknown, expected: unknown): Difference | undefined {
    if (++this.comparisons > MAX_COMPARISONS || host.timers.now() > this.deadline)
      throw new RangeError('the survey takes too long')
    const holding = (value: unknown): object => (value === ABSENT ? {} : { value })
    const difference = compareWithin(this.outer, holding(actual), holding(expected), this.mode)
    return difference && { ...difference, parents: difference.parents.slice(0, -1) }
  }

  private readonly same = (actual: unknown, expected: unknown): boolean =>
    Object.is(actual, expected) || !this.comparePart(actual, expected)

  private add(finding: Finding): void {
    if (this.count++ < KEPT) this.findings.push(finding)
  }
}

/** The members of `own` that fit none of `other`. One with the same fingerprint is tried first, since it mostly does. */
function* unmatched(
  own: Set<unknown>,
  other: Set<unknown>,
  fits: (one: unknown, member: unknown) => boolean,
) {
  const fingerprint = fingerprinter()
  const members = [...other]
  const lookalikes = new Map(members.map((member) => [fingerprint(member), member]))
  for (const one of own) {
    const hash = fingerprint(one)
    if (other.has(one) || (lookalikes.has(hash) && fits(one, lookalikes.get(hash)))) continue
    if (!members.some((member) => fits(one, member))) yield one
  }
}
