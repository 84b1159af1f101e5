// Which test an entry of a `.snap` file belongs to. Tests of one name share one count, so the key alone cannot say.
import type { TestRecord } from '../../core/run.js'
import { type Dialect, nameIn } from './names.js'

/** Jest spells out the line breaks in a name, which it did not do before version 30. */
export const spellOutBreaks = (key: string): string => key.replaceAll('\r', '\\r').replaceAll('\n', '\\n')

/** Whether a test has taken all the snapshots that it is meant to have. */
function isComplete({ outcome }: TestRecord): boolean {
  return (
    outcome?.ended === true && !outcome.failed && outcome.skipped === undefined && !outcome.expectsFailure
  )
}

/** The tests of one file, by the names that their keys start with. */
export class SnapshotOwners {
  private readonly byName = new Map<string, TestRecord[]>()
  private readonly incomplete: string[] = []

  constructor(
    tests: TestRecord[],
    private readonly dialect: Dialect,
  ) {
    for (const test of tests) {
      const name = spellOutBreaks(nameIn(dialect, test.names))
      const namesakes = this.byName.get(name) ?? []
      this.byName.set(name, namesakes)
      namesakes.push(test)
      if (!isComplete(test)) this.incomplete.push(name)
    }
  }

  /** Whether the key that the test with these names was given may really be another test's. */
  isInDoubt(key: string, names: string[]): boolean {
    // With a hint, a key may also read as that of a test with a longer name.
    const claims = new Set(
      [nameIn(this.dialect, names), key.slice(0, key.lastIndexOf(' '))].map(spellOutBreaks),
    )
    const tests = [...claims].flatMap((name) => this.byName.get(name) ?? [])
    return tests.length > 1 && !tests.every(isComplete)
  }

  /** Whether a key that no test has used may belong to one that did not get as far. */
  mayBeNeeded(key: string): boolean {
    const start = spellOutBreaks(key.slice(0, key.lastIndexOf(' ')))
    const beforeHint = this.dialect === 'jest' ? ': ' : ' > '
    return this.incomplete.some((name) => start === name || start.startsWith(name + beforeHint))
  }
}
