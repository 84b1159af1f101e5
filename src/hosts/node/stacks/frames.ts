import type { Frame, Place } from '../../../core/host.js'
import { parseStack } from '../../stacks.js'
import { isUsersFile, shortPath } from '../paths.js'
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
