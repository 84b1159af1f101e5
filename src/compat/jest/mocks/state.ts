import type { Clock } from '@sinonjs/fake-timers'
import { shared } from '../../../core/host.js'

/** The fake clock that `useFakeTimers` has put in place, which `jest` and `vi` have in common. */
export const fakeTime = shared('fake time', () => ({
  clock: undefined as Clock | undefined,
  uninstall: undefined as (() => void) | undefined,
  /** Set when `vi.setSystemTime` has faked `Date` alone. */
  isDateOnly: false,
}))
