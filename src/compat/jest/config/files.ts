// Where the two libraries keep their configs.
import { dirname, join } from 'node:path'
import { entryAt, manifestIn } from '../../../loader/disk.js'
import { VERSIONS } from '../differences.js'
import type { Flavour } from '../flavour.js'

const ADVISED_VARIABLE = 'TAPWRIGHT_ADVISED'
const EXTENSIONS = ['ts', 'mts', 'cts', 'js', 'mjs', 'cjs']

/** The files in a folder that have this name and one of the extensions of a config. */
export function filesNamed(folder: string, name: string, more: string[] = []): string[] {
  return [...EXTENSIONS, ...more].map((extension) => join(folder, `${name}.${extension}`)).filter(entryAt)
}

/** The configs of Jest in a folder. A package.json counts if it has the key. */
export function jestConfigsIn(folder: string): string[] {
  const inManifest = manifestIn(folder)?.fields.jest ? [join(folder, 'package.json')] : []
  return [...filesNamed(folder, 'jest.config', ['json']), ...inManifest]
}

/** The config in a folder that Vitest would take. */
export function vitestConfigIn(folder: string): string | undefined {
  return filesNamed(folder, 'vitest.config')[0] ?? filesNamed(folder, 'vite.config')[0]
}

/** A folder, and those above it. */
export function upwardsFrom(folder: string): string[] {
  return folder === dirname(folder) ? [folder] : [folder, ...upwardsFrom(dirname(folder))]
}

/** The major version of a library that the project names, or else has installed, or else `assumed`. */
export function versionOf(
  flavour: Flavour,
  root: string,
  assumed: number = VERSIONS[flavour].assumed,
): number {
  const names =
    flavour === 'jest' ? ['jest', 'jest-environment-jsdom', 'babel-jest', '@types/jest'] : ['vitest']
  const folders = upwardsFrom(root)
  const declared = folders.map((folder) => {
    const { dependencies, devDependencies } = manifestIn(folder)?.fields ?? {}
    return { ...Object(dependencies), ...Object(devDependencies) }
  })
  const versions = names.flatMap((name) => [
    ...declared.map((all) => all[name]),
    ...folders.map((folder) => manifestIn(join(folder, 'node_modules', name))?.fields.version),
  ])
  return Number(versions.map((text) => /^[\^~]?(\d+)/.exec(String(text))?.[1]).find(Boolean) ?? assumed)
}

/**
 * What to say of a config or a root `__mocks__` in a folder, to someone who runs without the flag that reads them.
 * It is given once: the processes that this one starts get nothing.
 */
export function takeAdviceOnUnread(folder: string): string | undefined {
  if (process.env[ADVISED_VARIABLE] === folder) return undefined
  const [forJest] = jestConfigsIn(folder)
  const forVitest = vitestConfigIn(folder)
  const unread = forJest ?? forVitest ?? [join(folder, '__mocks__')].find(entryAt)
  if (!unread) return undefined
  process.env[ADVISED_VARIABLE] = folder
  const name = unread.slice(folder.length + 1).replace('package.json', 'the "jest" key of package.json')
  return `tapwright/jest/register does not read ${name}: run tapwright --${forVitest && !forJest ? 'vitest' : 'jest'}`
}
