// Every test loads this file, so the matchers here only pass calls on to code that is loaded at first use.

import { host } from '../../core/host.js'
import { expect, type Matcher, matchers, register } from '../../core/matchers.js'
import { withRun } from '../../core/run.js'
import type { SnapshotKind } from './matchers.js'

// biome-ignore lint/suspicious/noExplicitAny: a serializer's own `test` decides what it gets
type Any = any

/** Prints some kind of value in snapshots. It has the form of a plugin of pretty-format. */
export type SnapshotSerializer = { test(value: Any): unknown } & (
  | {
      serialize(
        value: Any,
        config: Any,
        indentation: string,
        depth: number,
        refs: unknown[],
        printer: (value: unknown, config: Any, indentation: string, depth: number, refs: unknown[]) => string,
      ): string
    }
  | { print(value: Any, print: (value: unknown) => string, indent: (text: string) => string): string }
)

declare module '../../core/expect/types.js' {
  interface Matchers<R> {
    /** Prints as the text in `__snapshots__/FILE.snap`. `properties` holds patterns for the parts that vary. */
    toMatchSnapshot(...args: [hint?: string] | [properties: object, hint?: string]): R
    /** Prints as `text`, which `--update-snapshots` fills in. `properties` holds patterns for the parts that vary. */
    toMatchInlineSnapshot(...args: [text?: string] | [properties: object, text?: string]): R
    /** The function throws an error that prints as the text in `__snapshots__/FILE.snap`. */
    toThrowErrorMatchingSnapshot(hint?: string): R
    /** The function throws an error that prints as `text`, which `--update-snapshots` fills in. */
    toThrowErrorMatchingInlineSnapshot(text?: string): R
  }

  interface ExpectExtras {
    /**
     * Adds a printer for the snapshots of this file. The last one added is asked first.
     *
     * @example
     * expect.addSnapshotSerializer({ test: (value) => value instanceof URL, serialize: (url) => `URL ${url}` })
     */
    addSnapshotSerializer(serializer: SnapshotSerializer): void
  }
}

const KINDS: (SnapshotKind & Pick<Matcher, 'arity' | 'messageFrom'>)[] = [
  { name: 'toMatchSnapshot', inline: false, throws: false, arity: [0, 2] },
  // Vitest allows a hint after the text. In `t`, a text in that place names the point.
  { name: 'toMatchInlineSnapshot', inline: true, throws: false, arity: [0, 3], messageFrom: 2 },
  { name: 'toThrowErrorMatchingSnapshot', inline: false, throws: true, arity: [0, 1] },
  { name: 'toThrowErrorMatchingInlineSnapshot', inline: true, throws: true, arity: [0, 2], messageFrom: 1 },
]

let loaded: typeof import('./matchers.js') | undefined
const snapshots = (): typeof import('./matchers.js') => (loaded ??= host.load(() => require('./matchers.js')))

for (const kind of KINDS) {
  const { name, arity, messageFrom, inline, throws } = kind
  const matcher: Matcher = {
    arity,
    messageFrom,
    wantsSite: inline,
    run: (...args) => snapshots()[throws ? 'checkCall' : 'checkValue'](kind, ...args),
    judgeOutcome: throws ? (...args) => snapshots().checkOutcome(kind, ...args) : undefined,
  }
  // A second copy of the package must not replace a matcher that the user has given this name.
  if (!matchers.has(name)) register(name, matcher)
}

expect.addSnapshotSerializer = (serializer) => snapshots().addSerializer(serializer)

/** Has `--update-snapshots` remove the current file's unused snapshots, even if it no longer has any matcher for one. */
export function sweepSnapshots(): void {
  const { sweepAtFileEnd }: typeof import('./store.js') = host.load(() => require('./store.js'))
  sweepAtFileEnd()
}

withRun((run) => {
  if (run.settings.updateSnapshots) sweepSnapshots()
})
