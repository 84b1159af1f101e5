// Istanbul's reporters replace whatever is in their way. These checks let them replace only earlier reports.

import { closeSync, existsSync, openSync, readdirSync, readFileSync, readSync, statSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join, posix, resolve } from 'node:path'
import { pathFrom } from '../../../hosts/node/paths.js'
import { findPeer } from '../../../support/peer.js'
import { glob } from '../../files/globs.js'
import { CODE } from '../../files/kinds.js'
import { UsageError } from '../../settings/usage.js'
import { type CoverageReporter, type CoverageSettings, RAW, reportersOf } from './options.js'

const LCOV = /^\s*(?:TN|SF):/
const PAGE = /<title>Code coverage report for /
const SPA_PAGE = /href="spa\.css"[\s\S]*window\.data = /

/** For each reporter that can write one file: how its report starts, and the file's name unless it is printed. */
const SINGLE_FILES: Record<string, [start: RegExp, name?: string]> = {
  lcov: [LCOV, 'lcov.info'],
  lcovonly: [LCOV, 'lcov.info'],
  json: [/^\s*\{\s*(?:\}\s*$|"[\s\S]*"statementMap")/, 'coverage-final.json'],
  'json-summary': [
    /^\s*\{\s*"total":\s*\{\s*"(?:lines|statements|functions|branches)"/,
    'coverage-summary.json',
  ],
  cobertura: [/<coverage [^>]*line-rate=/, 'cobertura-coverage.xml'],
  clover: [/<coverage [^>]*generated=/, 'clover.xml'],
  text: [/^-+\|-+\|.*\nFile +\| % Stmts/],
  'text-summary': [/^\s*=+ Coverage summary =+/],
  teamcity: [/^\s*##teamcity\[blockOpened name='Code Coverage Summary'/],
}
const HEAD_BYTES = 4096

/** The start of a file. Anything else, such as a folder, has none. */
export function headOf(path: string): string | undefined {
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return undefined
  const descriptor = openSync(path, 'r')
  try {
    const bytes = Buffer.alloc(HEAD_BYTES)
    return bytes.toString('utf8', 0, readSync(descriptor, bytes))
  } finally {
    closeSync(descriptor)
  }
}

/** Throws a usage error if a report would replace anything but an earlier report of its kind. */
export function checkOverwrites(settings: CoverageSettings, reports: string, cwd: string): void {
  checkFolder(reports, 'reportsDirectory', cwd)
  if (settings.tempDirectory) checkFolder(resolve(cwd, settings.tempDirectory), 'tempDirectory', cwd)
  for (const reporter of reportersOf(settings)) {
    const [name] = reporter
    if (name === RAW) checkFolder(join(reports, RAW), 'reportsDirectory', cwd)
    const [file] = [...foreignFile(reporter, reports), ...foreignHtml(reporter, reports, cwd)]
    if (file === undefined) continue
    throw new UsageError(
      `the coverage reporter "${name}" would replace ${pathFrom(cwd, file)}, which is not an earlier report of its kind. ` +
        "Move that file, or give the reports a folder of their own, as in reportsDirectory: 'reports/coverage'",
    )
  }
}

function checkFolder(folder: string, option: string, cwd: string): void {
  let existing = folder
  while (!existsSync(existing) && existing !== dirname(existing)) existing = dirname(existing)
  if (existsSync(existing) && !statSync(existing).isDirectory())
    throw new UsageError(
      `coverage needs the folder ${pathFrom(cwd, folder)}, but ${pathFrom(cwd, existing)} is a file. ` +
        `Move that file, or set ${option} to another folder`,
    )
}

/** Whether something is at `path` that does not start in one of these ways. An empty file has nothing to lose. */
function isForeign(path: string, ...starts: RegExp[]): boolean {
  if (!existsSync(path)) return false
  const head = headOf(path)
  return head === undefined || (head !== '' && !starts.some((start) => start.test(head)))
}

function foreignFile([name, options]: CoverageReporter, reports: string): string[] {
  const [start, usual] = SINGLE_FILES[name] ?? []
  const file = options.file || usual
  if (!start || typeof file !== 'string' || file === '-') return []
  return [resolve(reports, file)].filter((path) => isForeign(path, start))
}

function foreignHtml([name, options]: CoverageReporter, reports: string, cwd: string): string[] {
  if (!['lcov', 'html', 'html-spa'].includes(name)) return []
  const folder = join(reports, name === 'lcov' ? 'lcov-report' : String(options.subdir ?? ''))
  checkFolder(folder, 'reportsDirectory', cwd)
  if (!existsSync(folder)) return []
  return [
    ...foreignPages(folder, reports, cwd),
    ...foreignAssets(folder, ['html/assets', 'html/assets/vendor'], [PAGE, SPA_PAGE]),
    ...(name === 'html-spa' ? foreignAssets(folder, ['html-spa/assets'], [SPA_PAGE]) : []),
  ]
}

/**
 * A report has a page for each source file and for each folder. Which of them it will have is known only after
 * the run, so any page counts whose name fits a part of the project.
 */
function foreignPages(folder: string, reports: string, cwd: string): string[] {
  const code = `*.{${CODE.join(',')}}`
  const pages = glob(['**/index.html', `**/${code}.html`], folder).filter((page) =>
    isForeign(page, PAGE, SPA_PAGE),
  )
  if (pages.length === 0) return []
  const ownFolder = `/${pathFrom(cwd, reports)}/`
  const sources = glob([`**/${code}`], cwd)
    .map((file) => `/${pathFrom(cwd, file)}`)
    .filter((file) => !file.startsWith(ownFolder))
  return pages.filter((page) => {
    const { dir, name } = posix.parse(`/${pathFrom(folder, page)}`)
    const part = posix.join(dir, name === 'index' ? '/' : name)
    return part === '/' || sources.some((file) => file.includes(part))
  })
}

/** Styles, scripts and images are a report's if they lie beside its index, or are just what would be written. */
function foreignAssets(folder: string, origins: string[], indexes: RegExp[]): string[] {
  const c8 = findPeer('c8')
  const index = headOf(join(folder, 'index.html')) ?? ''
  if (c8 === undefined || indexes.some((start) => start.test(index))) return []
  const library = join(dirname(createRequire(c8).resolve('istanbul-reports')), 'lib')
  return origins.flatMap((origin) =>
    readdirSync(join(library, origin), { withFileTypes: true })
      .filter((asset) => asset.isFile() && isForeign(join(folder, asset.name)))
      .filter(({ name }) => !isCopy(join(folder, name), join(library, origin, name)))
      .map(({ name }) => join(folder, name)),
  )
}

/** Istanbul puts a line for ESLint above each script that it copies. */
function isCopy(path: string, original: string): boolean {
  const read = (file: string): string => readFileSync(file, 'latin1').replace('/* eslint-disable */\n', '')
  return statSync(path).isFile() && read(path) === read(original)
}
