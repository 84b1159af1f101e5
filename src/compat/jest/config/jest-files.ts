// Finds a project's files as Jest does.

import { extname, relative, resolve, sep } from 'node:path'
import picomatch from 'picomatch'
import { entryAt } from '../../../loader/disk.js'
import { filesBelow, withSlashes } from '../../../support/files.js'
import { matchesAny } from '../project.js'
import { escapePattern } from './suite.js'

const NEVER_SEARCHED = ['node_modules', '.git', '.hg', '.sl']

/** Every file below the roots. Links are not followed. */
export function filesInRoots(roots: string[], ignored: string[]): string[] {
  const walk = (root: string): string[] =>
    filesBelow(root, { skips: (name) => NEVER_SEARCHED.includes(name) })
  const absent = roots.find((root) => entryAt(root) !== 'folder')
  if (absent) throw new Error(`roots names ${absent}, which is no folder`)
  return [...new Set(roots.flatMap(walk))].filter((file) => !matchesAny(ignored, file))
}

/** For each file in a `__mocks__` folder, the name of the module that it stands for. */
export function manualMocksIn(files: string[]): Record<string, string> {
  const mark = `${sep}__mocks__${sep}`
  const nameOf = (file: string): string =>
    withSlashes(file.slice(file.lastIndexOf(mark) + mark.length, -extname(file).length))
  // Where two have one name, the one nearer to the root counts.
  const mocks = files
    .filter((file) => file.includes(mark))
    .sort((a, b) => b.split(sep).length - a.split(sep).length)
  return Object.fromEntries(mocks.map((file) => [nameOf(file), file]))
}

/** Makes the test for a list of globs. Of those that match, the last decides, and one with `!` takes the file out. */
export function matcherOf(globs: string[]): (path: string) => boolean {
  const rules = globs.map((glob) => {
    const isNegated = /^!(?!\()/.test(glob)
    return {
      isNegated,
      matches: picomatch(glob.slice(isNegated ? 1 : 0).replace(/^\.\//, ''), { dot: true }),
    }
  })
  return (path) => {
    const last = rules.findLast(({ matches }) => matches(withSlashes(path)))
    return last ? !last.isNegated : rules.every(({ isNegated }) => isNegated)
  }
}

/**
 * Makes the test for the patterns on the command line. They are regular expressions, for the whole path or for that
 * from one of `folders`. With `isAnchored`, `./` stands for the start of such a path.
 */
export function patternMatcherOf(
  patterns: string[],
  folders: string[],
  isAnchored: boolean,
): (file: string) => boolean {
  const expressions = patterns.map((pattern) => {
    const source = withSlashes(pattern).replace(/^\.\//, isAnchored ? '^' : './')
    try {
      return new RegExp(source, 'i')
    } catch {
      return new RegExp(escapePattern(source), 'i')
    }
  })
  // The name of a file or a folder may have brackets, as those of a router's pages do.
  const paths = patterns.flatMap((pattern) => folders.map((folder) => resolve(folder, pattern)))
  return (file) => {
    const names = [file, ...folders.map((folder) => relative(folder, file))].map(withSlashes)
    return (
      patterns.length === 0 ||
      paths.some((path) => file === path || file.startsWith(path + sep)) ||
      expressions.some((expression) => names.some((name) => expression.test(name)))
    )
  }
}
