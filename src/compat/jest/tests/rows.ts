// The rows of `.each` and `.for`, and the names that they fill in. A name is also the key of a stored snapshot.
import { format, inspect } from 'node:util'
import { host } from '../../../core/host.js'
import { need } from '../../../core/matchers.js'
import { loadTables } from '../../../core/run.js'
import { isObject } from '../../../core/values.js'
import { withoutAsyncContext } from '../../../hosts/node/index.js'
import type { Flavour } from '../flavour.js'

/** One row: as it was written, and as the arguments that `.each` passes. */
export interface TableRow {
  whole: unknown
  args: unknown[]
  name: string
}

/** Vitest shortens a value that would take more room than this. */
const WIDTH = 40

function printAsJest(value: unknown): string {
  const { printBriefly }: typeof import('../../../features/snapshots/print.js') = host.load(() =>
    require('../../../features/snapshots/print.js'),
  )
  return printBriefly(value)
}

function printAsVitest(value: unknown): string {
  const text = withoutAsyncContext(inspect(value, { breakLength: Number.POSITIVE_INFINITY }))
  if (text.length < WIDTH) return text
  if (typeof value === 'string') return text.length > WIDTH ? `${text.slice(0, WIDTH - 2)}…'` : text
  if (Array.isArray(value)) return `[ Array(${value.length}) ]`
  const keys = Object.keys(Object(value))
  return isObject(value)
    ? `{ Object (${keys.slice(0, 2).join(', ')}${keys.length > 2 ? ', ...' : ''}) }`
    : text
}

/** Fills in `%s` and its kin from `args` in turn, and `$key.path` from the properties of the first. */
function fill(template: string, args: unknown[], index: number, flavour: Flavour): string {
  const rest = [...args]
  const variable = (slot: string, path: string): string => {
    const keys = path.split('.')
    const [first] = args
    const holder = isObject(first) && (keys[0] as string) in first ? first : flavour === 'vitest' && args
    if (!holder || !((keys[0] as string) in holder)) return slot
    const value = keys.reduce<unknown>((inner, key) => Object(inner)[key], holder)
    if (flavour === 'vitest') return printAsVitest(value)
    return Object(value) === value ? printAsJest(value) : String(value)
  }
  return template.replace(/%[sdifjoOp#$%]|\$#|\$(\w+(?:\.\w+)*)/g, (slot, path?: string) => {
    if (path !== undefined) return variable(slot, path)
    if (slot === '%%') return '%'
    if (slot === '%#' || slot === '$#' || slot === '%$') return String(index + Number(slot === '%$'))
    if (rest.length === 0) return slot
    const value = rest.shift()
    if (slot === '%p') return printAsJest(value)
    const isOneLine = flavour === 'vitest' && /[oO]/.test(slot)
    return withoutAsyncContext(
      isOneLine
        ? inspect(value, { compact: true, breakLength: Number.POSITIVE_INFINITY })
        : format(slot, value),
    )
  })
}

/** Reads a table, which is an array or a template. Rows are spread only if all of them are arrays. */
export function readRows([table, ...values]: unknown[], template: string, flavour: Flavour): TableRow[] {
  need(Array.isArray(table), '.each', 'an array of rows, or a template', table)
  const rows = 'raw' in table ? loadTables().readTemplate(table, values) : Array.from(table)
  // With no rows, nothing would be tested.
  need(rows.length > 0, '.each', 'at least one row', table)
  const areLists = rows.every(Array.isArray)
  return rows.map((whole, index) => {
    const args = areLists ? (whole as unknown[]) : [whole]
    const shown = flavour === 'vitest' && Array.isArray(whole) ? whole : args
    return { whole, args, name: fill(template, shown, index, flavour) }
  })
}
