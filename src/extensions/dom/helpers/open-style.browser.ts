import type * as original from './open-style.js'

/** A browser knows all its styles. */
export const openStyleOf: typeof original.openStyleOf = () => undefined
