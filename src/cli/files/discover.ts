import { existsSync, readFileSync, statSync } from 'node:fs'
import { basename, relative, resolve } from 'node:path'
import type { ResolvedConfig } from '../../features/config.js'
import { pathFrom } from '../../hosts/node/paths.js'
import { filesBelow } from '../../support/files.js'
import { type FileKind, hasTestName, isScript, kindOf, mayBeHelper, NEVER_SEARCHED, STDIN } from './kinds.js'

/** The files to run, relative to `cwd` and each named once, and what was asked for in vain. */
export interface Found {
  files: string[]
  problems: string[]
}

const JEST_FOLDER = /(?:^|[\\/])__tests__[\\/]/

/** What a data file must hold to count as a test, where its name leaves that open. */
const TEST_MARKERS: Partial<Record<FileKind, RegExp>> = {
  html: /<script\b[^>]*\bsrc=[^>]*(?:test|spec)|\b(?:test|it|assert|describe)(?:\.\w+)*\(/i,
  json: /^(?=[\s\S]*"html"\s*:)[\s\S]*"tests"\s*:/,
  yaml: /^(?:(?:content|source)_file|expectations|test)\s*:/m,
}

const globs = (): typeof import('./globs.js') => require('./globs.js')

/** Whether a file such as `a.test.expected.json` is only data for a test. */
function isFixture(file: string): boolean {
  const marker = mayBeHelper(file) && TEST_MARKERS[kindOf(file)]
  // Without its zero bytes, UTF-16 reads well enough for this.
  return marker
    ? !marker.test(readFileSync(file, 'latin1').replace(/^[\xef\xbb\xbf\xfe\xff]+|\0/g, ''))
    : false
}

/** Expands files, folders and globs, in the order given. With none, it looks for test names everywhere. */
export function discover(paths: string[], { exclude, import: imports }: ResolvedConfig, cwd: string): Found {
  // Jest's users keep tests with any name in these folders.
  const takesJestFolders = imports.some((module) => module === 'tapwright/jest/register')
  const isTest = (file: string): boolean =>
    hasTestName(file)
      ? !isFixture(file)
      : takesJestFolders && isScript(file) && JEST_FOLDER.test(relative(cwd, file))
  const problems: string[] = []
  const short = (path: string): string => {
    const name = pathFrom(cwd, path)
    return name === STDIN ? `./${name}` : name
  }
  const wildcards = exclude.filter((item) => typeof item === 'string')
  const patterns = exclude.filter((item) => typeof item !== 'string')
  const excluded = new Set(wildcards.length > 0 ? globs().glob(wildcards, cwd).map(short) : [])
  const chosen = (files: string[], ifNone: string): string[] => {
    const kept = files
      .map(short)
      .filter((file) => !excluded.has(file) && !patterns.some((one) => file.search(one) >= 0))
    if (kept.length === 0) problems.push(files.length > 0 ? `${ifNone} that is not excluded` : ifNone)
    return kept.sort()
  }

  const expand = (path: string): string[] => {
    if (path === STDIN) return [STDIN]
    const full = resolve(cwd, path)
    if (path !== '' && existsSync(full)) {
      if (!statSync(full).isDirectory()) return [short(path)]
      const all = filesIn(full, problems)
      const hasSureTest = all.some((file) => isTest(file) && !mayBeHelper(file))
      const files = all.filter((file) => isTest(file) || (!hasSureTest && isScript(file)))
      return chosen(files, `the folder ${path} has no test file`)
    }
    if (/[*?[{(]/.test(path)) {
      // A glob that ends in `*` says nothing about the kind, and must not bring in a README or a fixture.
      const canRun = (file: string): boolean => isScript(file) || isTest(file) || kindOf(file) === 'tap'
      const files = globs()
        .glob([path], cwd)
        .filter((file) => !path.endsWith('*') || canRun(file))
      return chosen(files, `the glob ${path} matches no test file`)
    }
    problems.push(`${path || '""'} does not exist`)
    return []
  }

  const files =
    paths.length > 0
      ? paths.flatMap(expand)
      : chosen(filesIn(cwd, problems).filter(isTest), 'found no *.test.* or *.spec.* file')
  return { files: [...new Set(files)], problems }
}

function filesIn(root: string, problems: string[]): string[] {
  return filesBelow(root, {
    skips: (name) => NEVER_SEARCHED.includes(name),
    followsLinks: true,
    // A dead link, as editors make for locks, or a folder that belongs to a database.
    onError(path, error) {
      if (hasTestName(path) && !basename(path).startsWith('.#')) problems.push(error.message)
    },
  })
}
