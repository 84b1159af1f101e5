import type * as original from './advice.js'

/** `--update-snapshots` is refused under `--browser`. */
export const howToUpdate: typeof original.howToUpdate = () =>
  'A browser never writes a snapshot. If the new text is right, copy it into the call, or update it in a run without --browser'
