import { shared } from '../../core/host.js'
import { misuse } from '../../core/matchers.js'
import { currentRun, type HookOrder } from '../../core/run.js'

/** The library whose conventions apply where the two disagree. */
export type Flavour = 'jest' | 'vitest'

/** What `--jest` or `--vitest` settles for the functions that tests call. */
export interface DialectSettings {
  flavour: Flavour
  /** The major version that the suite was written for. */
  version: number
  /** Set if the project names no version and has none installed. */
  isVersionAssumed?: boolean | undefined
  /** How many characters a value may take in a name from `.each`. */
  titleWidth?: number | undefined
  hookOrder?: HookOrder | undefined
  testTimeout?: number | undefined
  hookTimeout?: number | undefined
  /** The defaults for `useFakeTimers`. */
  fakeTimers?: object | undefined
  /** What `inject` gives. */
  provided?: Record<string, unknown> | undefined
  /** Whether a file or a group may have no test. */
  mayBeEmpty?: boolean | undefined
}

/** The settings for the file that is running. Without either flag, nothing is set. */
export const dialect = shared('dialect', (): Partial<DialectSettings> => ({}))

/** What is said of `retry`, wherever it is set. */
export const NO_RETRIES = 'retries are not made: a test that fails once is red'

/** Says that among the results. */
export const noteNoRetries = (): void => currentRun()?.note(NO_RETRIES)

/** The error for a feature of Jest or Vitest that Tapwright does not have. */
export function unsupported(name: string, advice = 'see docs/jest.md for what to write instead'): Error {
  return misuse(`${name} is not supported by Tapwright: ${advice}`)
}

/** For each of `names`, a function that fails with that name. `owner` is what comes before it, such as `jest.`. */
export function missing(owner: string, names: string, advice?: string): Record<string, () => never> {
  const refuse = (name: string) => (): never => {
    throw unsupported(owner + name, advice)
  }
  return Object.fromEntries(names.split(' ').map((name) => [name, refuse(name)]))
}
