// Starts a program of ours in a Node that may read nothing but that program, and may start and write nothing.
import { execFileSync } from 'node:child_process'
import { realpathSync } from 'node:fs'
import { join } from 'node:path'
import { builtFile } from '../../../hosts/node/paths.js'
import { type EngineLaunch, MAX_MEMORY_MB } from './protocol.js'

/** The command line for `program`. `folders` may be read too. It throws if there is no Node. */
export function confinedNode(
  program: string,
  folders: string[] = [],
): Pick<EngineLaunch, 'command' | 'args'> {
  const [command, version] = findNode()
  const [major = 0, minor = 0] = version.split('.').map(Number)
  const isStable = major > 23 || (major === 23 && minor >= 5) || (major === 22 && minor >= 13)
  const readable = [builtFile(''), ...folders].map((folder) => join(realpathSync(folder), '*'))
  const args = [
    isStable ? '--permission' : '--experimental-permission',
    ...readable.map((pattern) => `--allow-fs-read=${pattern}`),
    // SQLite opens files past the permission model, and so can any SQL on a database in memory.
    ...(major > 22 || (major === 22 && minor >= 5) ? ['--no-experimental-sqlite'] : []),
    '--no-warnings',
    `--max-old-space-size=${MAX_MEMORY_MB}`,
    realpathSync(program),
  ]
  return { command, args }
}

/** Bun and Deno do not have Node's permission model, so there the solution runs in the Node on the PATH. */
function findNode(): [command: string, version: string] {
  const { bun, deno, node } = process.versions
  if (!bun && !deno) return [process.execPath, node]
  try {
    const script = 'JSON.stringify([process.execPath, process.versions.node, process.versions.bun])'
    const [command, version, isBun] = JSON.parse(execFileSync('node', ['-p', script], { encoding: 'utf8' }))
    if (!isBun) return [command, version]
  } catch {
    // The error below says what to do.
  }
  throw new Error(
    'running a solution needs Node, which is not on the PATH. Install it from https://nodejs.org',
  )
}
