import { shared } from './shared.js'

const fs: typeof import('node:fs') = require('node:fs')

/** The file functions as they were before any test could mock them. */
export const realFs = shared('fs', () => {
  const { readFileSync, realpathSync, writeSync, fstatSync } = fs
  return { readFileSync, realpathSync, writeSync, fstatSync }
})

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
