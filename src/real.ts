// What the library needs from the platform, taken before any test can replace or mock it.
import { shared } from './shared.js'

const fs: typeof import('node:fs') = require('node:fs')

const real = shared('platform', () => {
  const { readFileSync, realpathSync, writeSync, fstatSync } = fs
  const realFs = { readFileSync, realpathSync, writeSync, fstatSync }
  return { realFs, process: globalThis.process, Buffer: globalThis.Buffer, stringify: JSON.stringify }
})

/** The real ones. */
export const { realFs, process, Buffer, stringify } = real

/** Runs a late `require`, which reads through `fs` and so must not meet a test's mocks. */
export function loadLate<Module>(load: () => Module): Module {
  const { readFileSync, realpathSync } = fs
  Object.assign(fs, { readFileSync: realFs.readFileSync, realpathSync: realFs.realpathSync })
  try {
    return load()
  } finally {
    Object.assign(fs, { readFileSync, realpathSync })
  }
}
