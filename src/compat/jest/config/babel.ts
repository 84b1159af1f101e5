// Says whether a project has a config for Babel. What is in it is left to Babel.
import { basename, dirname, join } from 'node:path'
import { entryAt, manifestIn } from '../../../loader/disk.js'
import { filesNamed, upwardsFrom } from './files.js'
import { findModule } from './load.js'

/** The files that Babel may read. `babelRoot` has the config for all files, and `files` are those of the project. */
export function babelConfigsOf(root: string, babelRoot: string, files: string[]): string[] {
  const above = upwardsFrom(root)
  const nearestPackage = above.findIndex((folder) => entryAt(join(folder, 'package.json')))
  const folders = new Set([
    ...above.slice(0, nearestPackage + 1 || undefined),
    ...files.filter((file) => /^(?:\.babelrc|package\.json$)/.test(basename(file))).map(dirname),
  ])
  const configsIn = (folder: string): string[] => [
    ...[join(folder, '.babelrc')].filter(entryAt),
    ...filesNamed(folder, '.babelrc', ['json']),
    ...(hasBabelKey(folder) ? [join(folder, 'package.json')] : []),
  ]
  return [...filesNamed(babelRoot, 'babel.config', ['json']), ...[...folders].flatMap(configsIn)]
}

function hasBabelKey(folder: string): boolean {
  try {
    return Boolean(manifestIn(folder)?.fields.babel)
  } catch {
    // A fixture may be broken on purpose.
    return false
  }
}

/** The file of a package that babel-jest depends on. Under pnpm, only Jest's own packages can see it. */
export function findBabelPackage(name: string, root: string): string | undefined {
  let folder = root
  let found = findModule(name, folder)
  for (const owner of ['jest', 'jest-cli', 'jest-config', 'babel-jest']) {
    const file = found ? undefined : findModule(owner, folder)
    if (!file) continue
    folder = dirname(file)
    found = findModule(name, folder)
  }
  return found
}
