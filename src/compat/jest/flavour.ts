import { shared } from '../../core/host.js'
import { misuse } from '../../core/matchers.js'
import type { HookOrder } from '../../core/run.js'

/** The library whose conventions apply where the two disagree. */
export type Flavour = 'jest' | 'vitest'

/** What `--jest` or `--vitest` has settled for this process. Without either flag, nothing is set. */
export const dialect = shared('dialect', (): { flavour?: Flavour; hookOrder?: HookOrder } => ({}))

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
