import { shared } from '../shared.js'

/** `taken` is set by the command once it prints a document of its own, even if the process ends early. */
export const ownership = shared('ownership', () => ({ taken: false }))
