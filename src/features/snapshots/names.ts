// The keys of snapshots: the test's name, a hint, and a count.

import { shared } from '../../core/host.js'
import { currentFile, currentTest, type Group, type Task } from '../../core/run.js'

/** Whose conventions a snapshot follows. */
export type Dialect = 'jest' | 'vitest'

/** The key of one snapshot in each dialect, and the names of the test that asks for it. */
export type SnapshotKeys = Record<Dialect, string> & {
  names: string[]
  /** The keys that it had in Tapwright 0.3.0. */
  former: Record<Dialect, string>
}

const state = shared('snapshot keys', () => ({
  /** For each file, how often each name has been used. */
  counts: new WeakMap<object, Map<string, number>>(),
  /** For each test, the keys that have been given out, by the argument list of the matcher's call. */
  given: new WeakMap<object, WeakMap<unknown[], SnapshotKeys>>(),
}))

/** For the tests and groups from a table of `tapwright/jest`, the names that Tapwright 0.3.0 gave them. */
export const formerNames = shared('former names', () => new WeakMap<Task | Group, string | undefined>())

/** The value of `key`, which is made on first use. */
export function entryOf<Key extends object, Value>(
  map: WeakMap<Key, Value>,
  key: Key,
  make: () => Value,
): Value {
  if (!map.has(key)) map.set(key, make())
  return map.get(key) as Value
}

/** What comes before the count in a key. */
export function nameIn(dialect: Dialect, names: string[], hint?: string): string {
  if (dialect === 'jest') return names.join(' ') + (hint ? `: ${hint}` : '')
  return [...names, ...(hint ? [hint] : [])].join(' > ')
}

/** Counts one more use of these names. Each `series` has its own counts. */
function nextKeys(series: string, names: string[], hint: string | undefined): Record<Dialect, string> {
  const counts = entryOf(state.counts, currentFile(), () => new Map<string, number>())
  const next = (dialect: Dialect): string => {
    const name = nameIn(dialect, names, hint)
    const count = (counts.get(`${series} ${dialect} ${name}`) ?? 0) + 1
    counts.set(`${series} ${dialect} ${name}`, count)
    return `${name} ${count}`
  }
  return { jest: next('jest'), vitest: next('vitest') }
}

function formerNamesOf(group: Group | undefined): string[] {
  return group ? [...formerNamesOf(group.parent), formerNames.get(group) ?? group.name].filter(Boolean) : []
}

/**
 * The keys for a call of a matcher, or nothing outside a test. An inline snapshot takes a number too, as it does
 * in Jest and Vitest. A pattern or a retried check runs many times with the same `args`, and keeps its number.
 */
export function keysFor(args: unknown[], hint: string | undefined): SnapshotKeys | undefined {
  const test = currentTest()
  if (!test) return undefined
  const { task, names } = test
  const given = entryOf(state.given, task, () => new WeakMap<unknown[], SnapshotKeys>())
  return entryOf(given, args, () => ({
    names,
    ...nextKeys('present', names, hint),
    former: nextKeys('former', [...formerNamesOf(task.group), formerNames.get(task) ?? task.name], hint),
  }))
}
