import type * as original from './global.js'

/** A browser has its DOM, and the host watches it for errors. */
export const installDom: typeof original.installDom = () => {}
