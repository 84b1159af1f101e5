// The keys of snapshots: the test's name, a hint, and a count.

import { shared } from '../../core/host.js'
import { currentFile, currentTest } from '../../core/run.js'

/** Whose conventions a snapshot follows. */
export type Dialect = 'jest' | 'vitest'

/** The key of one snapshot in each dialect, and the names of the test that asks for it. */
export type SnapshotKeys = Record<Dialect, string> & { names: string[] }

const state = shared('snapshot keys', () => ({
  /** For each file, how often each name has been used. */
  counts: new WeakMap<object, Map<string, number>>(),
  /** For each test, the keys that have been given out, by the argument list of the matcher's call. */
  given: new WeakMap<object, WeakMap<unknown[], SnapshotKeys>>(),
}))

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

function nextKey(dialect: Dialect, name: string): string {
  const counts = entryOf(state.counts, currentFile(), () => new Map<string, number>())
  const count = (counts.get(`${dialect} ${name}`) ?? 0) + 1
  counts.set(`${dialect} ${name}`, count)
  return `${name} ${count}`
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
    jest: nextKey('jest', nameIn('jest', names, hint)),
    vitest: nextKey('vitest', nameIn('vitest', names, hint)),
  }))
}
