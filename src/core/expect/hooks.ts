// How `expect` tells a runner what it does. Under another runner nothing listens, and `expect` only throws.

import { shared } from '../shared.js'
import type { Site } from '../sites.js'
import { isObject } from '../values/kinds.js'

/** One call of `expect(value)`, which waits for its matcher. */
export interface OpenExpect {
  finished: boolean
  readonly site: Site | undefined
  /** For the runner, which keeps the open calls in a linked list. */
  previous: OpenExpect | undefined
  /** What to say if it never gets a matcher. */
  explain(): string
}

/** The runner's record of the checks of one test, or of those outside any test. */
export interface CheckRecord {
  open(call: OpenExpect): void
  /** A check has been made, on this call of `expect` if it came from one. */
  count(call?: OpenExpect): void
  /** A check is throwing `error`. */
  noteFailure(error: Error, site: Site | undefined): void
  notePass(site: Site | undefined): void
  /** Returns a function that forgets the failures from now on, and with `true` the open calls as well. */
  mark(): (alsoOpen?: boolean) => void
  /** Asks for exactly `count` checks, or for at least one. Returns whether this record is a test's. */
  demand(count: number | undefined, site: Site): boolean
}

interface ExpectHooks {
  /** Whether `expect` has been called in this process. */
  wasUsed: boolean
  /** Whether `--strict-checks` is on. */
  isStrict(): boolean
  /** The record that the running code's checks belong to. */
  record(): CheckRecord | undefined
  /** The full name and the file of the running test. */
  currentTest(): { name: string; file: string | undefined } | undefined
  /** Hears of each async check, so that the runner can wait for one that nobody awaits. */
  onAsyncCheck(check: Promise<unknown>): void
}

/** What a runner replaces in order to listen. */
export const expectHooks = shared(
  'expect hooks',
  (): ExpectHooks => ({
    wasUsed: false,
    isStrict: () => false,
    record: () => undefined,
    currentTest: () => undefined,
    onAsyncCheck() {},
  }),
)

const handled = shared('handled errors', () => new WeakSet<object>())

/** Says that an error was caught on purpose, as by a retry, so that `--strict-checks` does not call it swallowed. */
export function markHandled(thrown: unknown): void {
  if (isObject(thrown)) handled.add(thrown)
}

/** Whether `markHandled` has had this error. */
export function wasHandled(error: object): boolean {
  return handled.has(error)
}
