import { dirname, isAbsolute, join, relative, resolve, sep } from 'node:path'
import { shared } from '../../core/host.js'
import { process } from './real.js'

// The build puts this module into dist/core-source.js.
const DIST = __dirname

/** The folder of this copy of the package. */
export const PACKAGE_FOLDER = dirname(DIST)

// The working directory is taken now, because a test may change it.
const { cwd, folders } = shared('paths', () => ({ cwd: process.cwd(), folders: new Set<string>() }))
folders.add(DIST + sep)

/**
 * The built file for a module that is started as a program, such as `cli/main.js`. The build gives each module
 * that is named in a call of this function a file of its own.
 */
export function builtFile(module: string): string {
  return join(DIST, module)
}

/** Whether a frame's file is part of the runtime, or names no file at all. */
export function isRuntimeFile(file: string): boolean {
  return /^(?:$|node:|ext:|internal\/|native$|bun:|wasm:|eval at )/.test(file)
}

/** Whether a frame's file is part of neither the runtime nor any loaded copy of the library. */
export function isUsersFile(file: string): boolean {
  return !isRuntimeFile(file) && ![...folders].some((folder) => file.startsWith(folder))
}

/** Whether a file belongs to an installed package. */
export function isInstalled(file: string): boolean {
  return /[\\/]node_modules[\\/]/.test(file)
}

/** A path as the user would type it from where the run began, with `/` on every system. */
export function shortPath(file: string): string {
  if (!isAbsolute(file)) return file
  const short = relative(cwd, file)
  return (short.startsWith(`..${sep}..${sep}`) ? file : short).replaceAll(sep, '/')
}

/** The absolute path for one that `shortPath` gave. */
export function fullPath(file: string): string {
  return resolve(cwd, file)
}

/** A path from a folder, with `/` on every system. */
export function pathFrom(folder: string, path: string): string {
  return relative(folder, resolve(folder, path)).replaceAll(sep, '/')
}
