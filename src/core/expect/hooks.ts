import { shared } from '../shared.js'

/** How `expect` tells a runner what it does. Under another runner nothing listens. */
export const expectHooks = shared('expect hooks', () => ({
  /** Whether `expect` has been called in this process. */
  wasUsed: false,
  /** Hears of each async check, so that the runner can wait for one that nobody awaits. */
  onAsyncCheck: undefined as ((check: Promise<void>) => void) | undefined,
}))

const excused = shared('excused failures', () => new WeakSet<object>())

/** Says that an error was caught on purpose, as by a retry, so that `--strict-checks` does not call it swallowed. */
export function excuse(thrown: unknown): void {
  if (typeof thrown === 'object' && thrown !== null) excused.add(thrown)
}

/** Whether `excuse` has had this error. */
export function isExcused(error: object): boolean {
  return excused.has(error)
}
