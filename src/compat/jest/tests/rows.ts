// The rows of `.each` and `.for`, and the names that they fill in. A name is also the key of a stored snapshot.
import { host } from '../../../core/host.js'
import { expectHooks, need } from '../../../core/matchers.js'
import { loadTables } from '../../../core/run.js'
import { withoutAsyncContext } from '../../../hosts/node/index.js'
import { behaviourOf } from '../differences.js'
import { dialect, type Flavour } from '../flavour.js'
import { formerTitle } from './former-titles.js'
import { jestTitle } from './jest-titles.js'

/** One row: as it was written, and as the arguments that `.each` passes. */
export interface TableRow {
  whole: unknown
  args: unknown[]
  name: string
  /** The name that Tapwright 0.3.0 gave it. */
  formerName: string | undefined
}

const loadVitestTitles = (): typeof import('./vitest-titles.js') =>
  host.load(() => require('./vitest-titles.js'))

/** Both tools overlook all the text below the header of a template, so under their flags that is no mistake. */
function readTemplate(texts: string[], values: unknown[]): unknown[] {
  if (!dialect.flavour || expectHooks.isStrict()) return loadTables().readTemplate(texts, values)
  const [header = ''] = String(texts[0]).trim().split('\n')
  const columns = header.split('|').filter((name) => name.trim()).length
  const gaps = values.map((_, index) => ((index + 1) % columns === 0 ? '\n' : '|'))
  return loadTables().readTemplate([header, ...gaps], values)
}

/** Reads a table, which is an array or a template. Rows are spread only if all of them are arrays. */
export function readRows([table, ...values]: unknown[], template: string, flavour: Flavour): TableRow[] {
  need(Array.isArray(table), '.each', 'an array of rows, or a template', table)
  const rows: unknown[] = 'raw' in table ? readTemplate(table, values) : Array.from(table)
  // With no rows, nothing would be tested.
  need(rows.length > 0, '.each', 'at least one row', table)
  const areLists = rows.every(Array.isArray)
  const isJest = behaviourOf(flavour).titlePrinter === 'jest'
  const kind =
    'raw' in table
      ? 'template'
      : !areLists && rows.every((row) => row && typeof row === 'object')
        ? 'objects'
        : 'values'
  return rows.map((whole, index) => {
    const args = areLists ? (whole as unknown[]) : [whole]
    const shown = !isJest && Array.isArray(whole) ? whole : args
    const name = isJest
      ? jestTitle(template, args, index, kind)
      : loadVitestTitles().vitestTitle(template, shown, index)
    return {
      whole,
      args,
      name: withoutAsyncContext(name),
      formerName: formerTitle(template, shown, index, isJest),
    }
  })
}
