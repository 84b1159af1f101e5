// Finds a project's files as Jest does.

import { extname, isAbsolute, join, relative, sep } from 'node:path'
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

/** Makes the test for the patterns on the command line, which are regular expressions. */
export function patternMatcherOf(patterns: string[], root: string, cwd: string): (file: string) => boolean {
  const tests = patterns.map((given) => {
    const pattern = withSlashes(given)
    const path = isAbsolute(given) ? given : join(cwd, given)
    // The name of a file may have brackets, as those of a router's pages do.
    const source = (entryAt(path) ? escapePattern(pattern) : pattern).replace(/^\\?\.\//, '^')
    const expression = new RegExp(source, 'i')
    return (file: string): boolean =>
      file === path || expression.test(withSlashes(isAbsolute(given) ? file : relative(root, file)))
  })
  return (file) => tests.length === 0 || tests.some((test) => test(file))
}
