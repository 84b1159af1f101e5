// Turns the profiles of a run into figures for each source file, with c8.

import type { PluginContext } from '../../../features/config.js'
import { warn } from '../../../hosts/node/output/output.js'
import { pathFrom } from '../../../hosts/node/paths.js'
import { listOf } from '../../../support/lists.js'
import { CODE } from '../../files/kinds.js'
import { failingPointError } from '../caller.js'
import { hasNoCode } from './empty.js'
import type { CoverageMap } from './formats.js'
import { globOfPath, globsOf } from './globs.js'
import type { Measurement } from './options.js'
import type { Collection } from './profiles.js'

/** As much of c8's `Report` as is used here. */
interface C8Report {
  exclude: { shouldInstrument(file: string): boolean; globSync(cwd: string): string[] }
  getCoverageMapFromAllCoverageFiles(): Promise<CoverageMap>
}

/** The figures of a run, and why they are incomplete, if they are. */
export interface Figures {
  map: CoverageMap
  problems: string[]
}

const DEFAULT_EXCLUDE = ['{test,tests}/**', '**/__tests__/**', '**/*.config.*']
const NEVER_SOURCE = ['**/*.{test,spec}.*', '**/*.d.{ts,mts,cts}', '**/tapwright.config.*']
const NO_DATA =
  'no test process wrote any coverage data. The tests must run on Node, Deno or Bun, and end by themselves. ' +
  'A runner must pass the environment on to them'

/** The figures for the source files that the settings ask for. */
export async function figuresOf(
  { folders, isEmpty, unmeasured }: Collection,
  measurement: Measurement,
  context: PluginContext,
): Promise<Figures> {
  const { settings, c8 } = measurement
  const { cwd } = context
  const options = c8Options(measurement, context)
  // Each runtime compiles a file in its own way, so their counts can be added up only after they are mapped back.
  const [first, ...others] = folders.map((tempDirectory, index): C8Report => {
    return require(c8).Report({ ...options, tempDirectory, all: settings.all && index === 0 })
  }) as [C8Report, ...C8Report[]]
  const map = await first.getCoverageMapFromAllCoverageFiles()
  for (const other of others) map.merge(await other.getCoverageMapFromAllCoverageFiles())
  if (settings.skipEmpty) markEmptyFiles(map)

  const problems = Object.entries(unmeasured)
    .filter(([file]) => first.exclude.shouldInstrument(file))
    .map(([file, reason]) => `${pathFrom(cwd, file)}: ${reason}`)
  if (isEmpty) problems.push(NO_DATA)
  else if (map.files().length === 0 && settings.include && first.exclude.globSync(cwd).length === 0)
    problems.push('no source file was measured, because include and exclude leave none')
  return { map, problems }
}

/** Throws a failing point unless the figures are whole. A run that had no test file to start needs none. */
export function checkFigures({ map, problems }: Figures, { configs, selected = [] }: PluginContext): void {
  if (selected.length === 0) return
  if (problems.length > 0) throw failingPointError('coverage could not be measured', problems.join('\n'))
  if (map.files().length > 0) return
  // Sound tests may load no source, as those of an exercise or of a remote API do.
  const reason = 'no source file was measured, because the tests loaded none that include and exclude allow'
  if (configs.strictChecks) throw failingPointError('coverage could not be measured', reason)
  warn(reason)
}

function c8Options({ settings, reports }: Measurement, { cwd, files = [] }: PluginContext): object {
  const { excludeAfterRemap = true } = settings
  // The loader runs TypeScript that it compiles to CommonJS under a name with `.cjs` added.
  const withCompiled = (glob: string): string[] =>
    !excludeAfterRemap && /(?:ts|sx|[})])$/.test(glob) ? [glob, `${glob}.cjs`] : [glob]
  const globs = (written: string | string[] | undefined): string[] =>
    listOf(written).flatMap((glob) => globsOf(glob, cwd))
  const ownFiles = [...files, reports].map((path) => globOfPath(path, cwd))
  return {
    include: globs(settings.include).flatMap(withCompiled),
    exclude: [...globs(settings.exclude ?? DEFAULT_EXCLUDE), ...NEVER_SOURCE, ...ownFiles].flatMap(
      withCompiled,
    ),
    extension: CODE.map((extension) => `.${extension}`),
    src: cwd,
    excludeAfterRemap,
    excludeNodeModules: true,
    omitRelative: true,
    resolve: '',
  }
}

/** c8 counts every line, blank or not, so Istanbul takes no file for empty unless it is told. The totals stay. */
function markEmptyFiles(map: CoverageMap): void {
  for (const file of map.files().filter(hasNoCode)) {
    const coverage = map.fileCoverageFor(file)
    const { toSummary } = coverage
    coverage.toSummary = () => Object.assign(toSummary.call(coverage), { isEmpty: () => true })
  }
}
