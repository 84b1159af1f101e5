import type * as original from './metrics.js'

/** The names of components are only for the metrics. */
export const nameOf: typeof original.nameOf = () => ''

/** The times of renders go into a file, which a browser cannot write. */
export const measured: typeof original.measured = (_, render) => render()
