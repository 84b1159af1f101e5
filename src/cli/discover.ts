import { existsSync, statSync } from 'node:fs'
import { relative, resolve, sep } from 'node:path'
import type { ResolvedConfig } from '../config.js'
import { hasTestName, isScript, kindOf, STDIN } from './kinds.js'

/** The files to run, relative to `cwd` and each named once, and what was asked for in vain. */
export interface Found {
  files: string[]
  problems: string[]
}

const NEVER = ['**/node_modules/**', '**/.git/**']
const TEST_NAMES = '**/*.{test,spec}.*'

/** Expands files, folders and globs, in the order given. With none, it looks for test names everywhere. */
export function discover(paths: string[], exclude: ResolvedConfig['exclude'], cwd: string): Found {
  const short = (path: string): string => {
    const name = relative(cwd, resolve(cwd, path)).replaceAll(sep, '/')
    return name === STDIN ? `./${name}` : name
  }
  const globs = exclude.filter((item) => typeof item === 'string')
  const patterns = exclude.filter((item) => typeof item !== 'string')
  const search = (pattern: string, from = cwd): string[] => {
    const { globSync }: typeof import('tinyglobby') = require('tinyglobby')
    const find = (wanted: string[], base: string, ignore: string[]): string[] =>
      globSync(wanted, { cwd: base, ignore, dot: true, absolute: true }).map(short)
    // The config's globs are relative to `cwd`, wherever the search starts.
    const excluded = new Set(from === cwd || globs.length === 0 ? [] : find(globs, cwd, NEVER))
    return find([pattern], from, from === cwd ? [...NEVER, ...globs] : NEVER)
      .filter((file) => !excluded.has(file) && !patterns.some((regExp) => file.search(regExp) !== -1))
      .sort()
  }

  /** The files that one argument stands for, or why there are none. */
  const expand = (path: string): string[] | string => {
    if (path === STDIN) return [STDIN]
    const full = resolve(cwd, path)
    if (path !== '' && existsSync(full)) {
      if (!statSync(full).isDirectory()) return [short(path)]
      const tests = search(TEST_NAMES, full).filter(hasTestName)
      if (tests.length > 0) return tests
      // A folder whose tests are all excluded must not fall back on its helpers.
      const hasTests = exclude.length > 0 && discover([], [], full).files.length > 0
      const scripts = hasTests ? [] : search('**', full).filter(isScript)
      return scripts.length > 0 ? scripts : `the folder ${path} has no test file`
    }
    if (!/[*?[{(]/.test(path)) return `${path || '""'} does not exist`
    // A glob that ends in `*` says nothing about the kind, and must not bring in a README or a fixture.
    const matches = search(path).filter(
      (file) => !path.endsWith('*') || isScript(file) || hasTestName(file) || kindOf(file) === 'tap',
    )
    return matches.length > 0 ? matches : `no test file matches ${path}`
  }

  if (paths.length === 0) {
    const files = search(TEST_NAMES).filter(hasTestName)
    return { files, problems: files.length > 0 ? [] : [`no test file matches ${TEST_NAMES}`] }
  }
  const results = paths.map(expand)
  return {
    files: [...new Set(results.filter((result) => typeof result !== 'string').flat())],
    problems: results.filter((result) => typeof result === 'string'),
  }
}
