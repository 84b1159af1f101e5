// Before Vitest 3, a spy that was reset did nothing, and only one that was restored got its first implementation back.
import type { Spy } from '../../../features/spies/types.js'
import { isBefore } from '../flavour.js'

let isRestoring = false

/** Calls `fn`, in which a reset is a part of restoring. */
export function restoring<Value>(fn: () => Value): Value {
  isRestoring = true
  try {
    return fn()
  } finally {
    isRestoring = false
  }
}

/** Gives a spy that rule, if the suite is for such a version. */
export function withOldReset(spy: Spy): Spy {
  if (!isBefore('vitest', 3)) return spy
  const { mockReset, mockRestore } = spy
  spy.mockReset = () => (isRestoring ? mockReset() : mockReset().mockImplementation(() => {}))
  spy.mockRestore = () => restoring(mockRestore)
  return spy
}
