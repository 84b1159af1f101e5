import { fingerprinter } from './fingerprint.js'

/** Up to this many members, trying every pair is quicker than hashing them. */
const FEW = 8
const NONE = -1

/**
 * Gives each expected member an actual member of its own that `fits` it, in any order. Returns
 * the members left over on each side, which are none when the two collections match.
 */
export function unpaired<T>(
  actual: T[],
  expected: T[],
  fits: (actual: T, expected: T) => boolean,
): { extra: T[]; missing: T[] } {
  const fitsAt = (a: number, e: number): boolean => fits(actual[a] as T, expected[e] as T)
  const partnerOf: number[] = actual.map(() => NONE)
  const waiting =
    actual.length > FEW ? pairLookalikes(actual, expected, fitsAt, partnerOf) : [...expected.keys()]
  // One member without a partner settles the verdict, so the search stops there.
  const stuck = waiting.find((e) => !findPartner(e, fitsAt, partnerOf))
  return {
    extra: actual.filter((_, a) => partnerOf[a] === NONE),
    missing: stuck === undefined ? [] : [expected[stuck] as T],
  }
}

type Fits = (actualIndex: number, expectedIndex: number) => boolean

/** Pairs members with the same fingerprint in about linear time, and returns the expected rest. */
function pairLookalikes<T>(actual: T[], expected: T[], fits: Fits, partnerOf: number[]): number[] {
  const fingerprint = fingerprinter()
  const buckets = new Map<number, number[]>()
  actual.forEach((member, a) => {
    const hash = fingerprint(member)
    const bucket = buckets.get(hash)
    if (bucket) bucket.push(a)
    else buckets.set(hash, [a])
  })
  return [...expected.keys()].filter((e) => {
    const bucket = buckets.get(fingerprint(expected[e])) ?? []
    const found = bucket.findLastIndex((a) => fits(a, e))
    if (found !== NONE) partnerOf[bucket.splice(found, 1)[0] as number] = e
    return found === NONE
  })
}

/**
 * Finds a partner for one expected member, moving earlier pairs along if need be: a pattern may
 * have taken the only member that another fits. This is a search for an augmenting path.
 */
function findPartner(start: number, fits: Fits, partnerOf: number[]): boolean {
  interface Seeker {
    index: number
    /** The actual member that this seeker would give up, and who would get it. */
    yields?: { member: number; to: Seeker }
  }
  const seekers: Seeker[] = [{ index: start }]
  const all = [...partnerOf.keys()]
  const free = all.filter((a) => partnerOf[a] === NONE)
  let taken = all.filter((a) => partnerOf[a] !== NONE)
  for (const seeker of seekers) {
    const found = free.find((a) => fits(a, seeker.index))
    if (found !== undefined) {
      partnerOf[found] = seeker.index
      for (let move = seeker.yields; move; move = move.to.yields) partnerOf[move.member] = move.to.index
      return true
    }
    taken = taken.filter((member) => {
      if (!fits(member, seeker.index)) return true
      seekers.push({ index: partnerOf[member] as number, yields: { member, to: seeker } })
      return false
    })
  }
  return false
}
