import type { Frame, Place } from '../../../core/host.js'
import { parseStack } from '../../stacks.js'
import { fullPath, isUsersFile, shortPath } from '../paths.js'
import { realFs } from '../real.js'
import { toPath } from './callers.js'
import { original } from './source-maps.js'

/** The frames that a user can act on, at their source lines. */
export function readFrames(holder: unknown): Frame[] {
  return parseStack(holder).flatMap((frame) => {
    const file = toPath(frame.file)
    return isUsersFile(file) ? { name: frame.name, ...locate({ ...frame, file }) } : []
  })
}

/** A place at its line in the source, and with the path that the user would type. */
export function locate(place: Place): Place {
  const { file, line, column } = original(place)
  return { file: shortPath(file), line, column }
}

/** The text of a file that `locate` has named, if it can be read. */
export function readSource(file: string): string | undefined {
  try {
    return realFs.readFileSync(fullPath(file), 'utf8')
  } catch {
    return undefined
  }
}
