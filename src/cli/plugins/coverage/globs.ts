// Turns paths and users' globs into globs for c8, which matches them against paths relative to the working directory.

import { existsSync } from 'node:fs'
import { isAbsolute, join } from 'node:path'
import { pathFrom } from '../../../hosts/node/paths.js'
import { withSlashes } from '../../../support/files.js'

const escaped = (text: string): string => text.replace(/[*?[\](){}!+@|#]/g, '\\$&')

/** The glob that matches just this path. */
export function globOfPath(path: string, cwd: string): string {
  return escaped(pathFrom(cwd, path))
}

/** The globs for what a user wrote. In it, a folder such as `(main)` or `[id]` means the folder of that name. */
export function globsOf(written: string, cwd: string): string[] {
  if (written.startsWith('!') && !written.startsWith('!('))
    return globsOf(written.slice(1), cwd).map((glob) => `!${glob}`)
  const glob = isAbsolute(written) ? pathFrom(cwd, written) : withSlashes(written).replace(/^\.\//, '')
  const parts = glob.split('/')
  const isReal = (index: number): boolean => existsSync(join(cwd, ...parts.slice(0, index + 1)))
  const pattern = parts.map((part, index) => (isReal(index) ? escaped(part) : part)).join('/')
  // After a wildcard there is no one folder to look in, so `[id]` is tried both as a name and as a pattern.
  return [...new Set([pattern, pattern.replace(/(?<!\\)[[\]]/g, '\\$&')])]
}
