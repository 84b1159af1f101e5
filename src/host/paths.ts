import { dirname, isAbsolute, relative, sep } from 'node:path'
import { process } from '../real.js'
import { shared } from '../shared.js'

// The working directory is taken now, because a test may change it.
const { cwd, folders } = shared('paths', () => ({ cwd: process.cwd(), folders: new Set<string>() }))
folders.add(dirname(__dirname) + sep)

/** Whether a file is part of any loaded copy of the library. */
export function isOwnFile(file: string): boolean {
  return [...folders].some((folder) => file.startsWith(folder))
}

/** A path as the user would type it from where the run began. */
export function shortPath(file: string): string {
  if (!isAbsolute(file)) return file
  const short = relative(cwd, file)
  return short.startsWith(`..${sep}..${sep}`) ? file : short
}
