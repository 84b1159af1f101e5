// Chooses the test files that changes may reach. A file is only left out if its record shows that they cannot, or,
// where it has no record that still holds, its imports.
import { realpathSync } from 'node:fs'
import { basename, dirname, join, sep } from 'node:path'
import { isInstalled, isUsersFile } from '../../hosts/node/paths.js'
import { isCode } from '../../loader/disk.js'
import { withSlashes } from '../../support/files.js'
import { commandUses } from './command-uses.js'
import type { Changes } from './git.js'
import { Imports, type SharedInputs } from './imports.js'
import { partsOf, type Use } from './logs.js'
import { type FileRecord, readRecords } from './records.js'
import { MISSING, splitStamp, stampOf } from './stamps.js'

/** What the choice goes by. */
export interface Situation {
  inputs: SharedInputs
  /** The settings of this run, in the form that a record has them. */
  settings: string
  changes: Changes
  /** Gives the absolute path for the title of a test file. */
  pathOf(title: string): string
  /** What the project's compilers need for these files of a test. */
  usesToCompile?(title: string, files: string[]): Use[]
}

/** Files that change how any module is found or compiled. */
const SETTINGS =
  /^(?:(?:package|package-lock|[jt]sconfig.*)\.json|yarn\.lock|pnpm-lock\.yaml|bun\.lockb?|\.env.*|\.babelrc.*|\.swcrc|babel\.config\..*)$/

/** A function that works out its answer once for each text. */
function remembering<Answer>(find: (text: string) => Answer): (text: string) => Answer {
  const answers = new Map<string, Answer>()
  return (text) => {
    if (!answers.has(text)) answers.set(text, find(text))
    return answers.get(text) as Answer
  }
}

/** The one spelling of a path, with no link in it and in its true case, even if its file has been deleted. */
const canonical: (path: string) => string = remembering((path) => {
  try {
    return realpathSync.native(path)
  } catch {
    return dirname(path) === path ? path : join(canonical(dirname(path)), basename(path))
  }
})

const isOfProject = (path: string): boolean => !isInstalled(path) && isUsersFile(path)

/** The titles of the files that must run. */
export function choose(titles: string[], situation: Situation): Set<string> {
  const { inputs, settings, changes, pathOf, usesToCompile } = situation
  const paths = new Set(changes.changed.map(canonical))
  const changed = [...paths]
  const isChanged = (path: string): boolean => paths.has(canonical(path))
  const isTracked = (path: string): boolean => changes.tracked?.has(canonical(path)) === true
  const isReached = remembering((use: Use): boolean => {
    const [kind, path] = partsOf(use)
    if (kind === 'anything') return true
    if (kind !== 'list') return isChanged(path)
    return changed.some((file) => file.startsWith(canonical(path) + sep))
  })
  const isOutdated = remembering((stamped) => {
    const [stamp, use] = splitStamp(stamped)
    return stamp !== stampOf(use)
  })

  const imports = new Imports(inputs)
  const reachesAll =
    changed.some((file) => SETTINGS.test(basename(file)) || isTrigger(file, inputs)) ||
    [...commandUses].some(isReached) ||
    imports.ofConfigs().some((file) => isChanged(file))
  if (reachesAll) return new Set(titles)

  const byImports = (title: string): boolean => {
    if (changed.length === 0) return false
    // Imports say nothing of snapshots, of what a compiler builds in, or of a mock that has been deleted.
    if (changed.some((file) => !isCode(file) || file.includes(`${sep}__mocks__${sep}`))) return true
    const { files, mayUseMore } = imports.of(pathOf(title))
    // Nobody knows whether a file that git ignores has changed.
    const isIgnored = (file: string): boolean =>
      changes.tracked !== undefined && isOfProject(file) && !isTracked(file)
    if (mayUseMore || files.some((file) => isChanged(file) || isIgnored(file))) return true
    return usesToCompile?.(title, files.filter(isOfProject)).some(isReached) ?? false
  }
  const records = readRecords(inputs.cwd)
  const mustRun = (title: string): boolean => {
    const record = records.get(title)
    if (record && !record.uses) return true
    if (record?.uses === undefined || record.settings !== settings) return byImports(title)
    if (record.uses.some((stamped) => isReached(splitStamp(stamped)[1]))) return true
    const outdated = record.uses.filter(isOutdated).map((stamped) => partsOf(splitStamp(stamped)[1])[1])
    if (outdated.length === 0) return false
    // What git has committed since is no change, but the test may use other files by now. All else is a change.
    return outdated.every(isTracked) ? byImports(title) : true
  }
  return new Set(titles.filter(mustRun))
}

function isTrigger(file: string, { rerunTriggers = [] }: SharedInputs): boolean {
  return (
    rerunTriggers.length > 0 && require('picomatch').isMatch(withSlashes(file), rerunTriggers, { dot: true })
  )
}

/** The project's files that these tests are known to depend on, and the folders that they list. */
export function dependenciesOf(
  titles: string[],
  inputs: SharedInputs,
  recordOf: (title: string) => FileRecord | undefined,
  pathOf: Situation['pathOf'],
): string[] {
  const imports = new Imports(inputs)
  const stamped = new Set(titles.flatMap((title) => recordOf(title)?.uses ?? []))
  // A folder of which only the existence counts may be any that leads to the project, such as the home folder.
  const recorded = [...stamped, ...Array.from(commandUses, (use) => `${stampOf(use)}\n${use}`)]
    .map(splitStamp)
    .filter(([stamp]) => stamp !== '' && stamp !== MISSING && !stamp.startsWith('folder'))
    .map(([, use]) => partsOf(use))
  const imported = titles.flatMap((title) => (recordOf(title)?.uses ? [] : imports.ofProject(pathOf(title))))
  const paths = new Set([...recorded.map(([, path]) => path), ...imported, ...imports.ofConfigs()])
  return [...paths].filter(isOfProject).map(canonical)
}
