// Looks for a node in all that a declaration refers to. In a program whose functions call each other, that is most
// of the program for each rule, so rules that look for the same thing share what they learn.
import type { Program } from './program.js'
import type { Region } from './region.js'
import type { CodeNode } from './tree.js'

/** How many searches a program remembers. Each may hold an entry for every declaration. */
const MAX_SEARCHES = 64

const searches = new WeakMap<Program, Map<string, Search>>()

/** A search for one sort of node. */
export class Search {
  /** For a region, the node that it leads to, or `null` if it leads to none. */
  private readonly known = new Map<Region, CodeNode | null>()
  private first: CodeNode | null | undefined

  /** `pick` gives the wanted node in a region, if it has one. */
  constructor(
    private readonly program: Program,
    private readonly pick: (region: Region) => CodeNode | undefined,
  ) {}

  /** The first such node in the program. */
  anywhere(): CodeNode | undefined {
    if (this.first === undefined) this.first = this.pick(this.program.whole) ?? null
    return this.first ?? undefined
  }

  /** Such a node in the declarations that `start` refers to, directly or not. */
  beyond(start: Region): CodeNode | undefined {
    const { program, known } = this
    const cameFrom = new Map<Region, Region | undefined>(
      program.referredBy(start).map((next) => [next, undefined]),
    )
    for (const region of cameFrom.keys()) {
      const remembered = known.get(region)
      if (remembered === null) continue
      const found = remembered ?? this.pick(region)
      if (found) {
        for (let step: Region | undefined = region; step; step = cameFrom.get(step)) known.set(step, found)
        return found
      }
      for (const next of program.referredBy(region)) if (!cameFrom.has(next)) cameFrom.set(next, region)
    }
    for (const region of cameFrom.keys()) known.set(region, null)
    return undefined
  }
}

/** The program's search for what `key` names. A new one is made with `pick`. */
export function searchFor(
  program: Program,
  key: string,
  pick: (region: Region) => CodeNode | undefined,
): Search {
  const recent = searches.get(program) ?? new Map<string, Search>()
  const search = recent.get(key) ?? new Search(program, pick)
  // A Map keeps its keys in the order in which they were added, so the first is the one unused for longest.
  recent.delete(key)
  searches.set(program, recent.set(key, search))
  if (recent.size > MAX_SEARCHES) recent.delete(recent.keys().next().value as string)
  return search
}

/** The nodes of a region and of all declarations that it refers to, directly or not. */
export function allReachable(program: Program, start: Region): CodeNode[] {
  const regions = new Set([start])
  for (const region of regions) for (const next of program.referredBy(region)) regions.add(next)
  return [...new Set([...regions].flatMap(({ nodes }) => nodes))]
}
