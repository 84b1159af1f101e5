// The names that Tapwright 0.3.0 gave to the rows of `.each` and `.for`. Users have snapshots under them, so they
// must never change.
import { format, inspect } from 'node:util'
import { isObject } from '../../../core/values.js'
import { withoutAsyncContext } from '../../../hosts/node/index.js'
import { printBriefly } from './jest-titles.js'

/** Vitest shortens a value that would take more room than this. */
const WIDTH = 40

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
function fill(template: string, args: unknown[], index: number, isJest: boolean): string {
  const rest = [...args]
  const variable = (slot: string, path: string): string => {
    const keys = path.split('.')
    const [first] = args
    const holder = isObject(first) && (keys[0] as string) in first ? first : !isJest && args
    if (!holder || !((keys[0] as string) in holder)) return slot
    const value = keys.reduce<unknown>((inner, key) => Object(inner)[key], holder)
    if (!isJest) return printAsVitest(value)
    return Object(value) === value ? printBriefly(value) : String(value)
  }
  return template.replace(/%[sdifjoOp#$%]|\$#|\$(\w+(?:\.\w+)*)/g, (slot, path?: string) => {
    if (path !== undefined) return variable(slot, path)
    if (slot === '%%') return '%'
    if (slot === '%#' || slot === '$#' || slot === '%$') return String(index + Number(slot === '%$'))
    if (rest.length === 0) return slot
    const value = rest.shift()
    if (slot === '%p') return printBriefly(value)
    const isOneLine = !isJest && /[oO]/.test(slot)
    return withoutAsyncContext(
      isOneLine
        ? inspect(value, { compact: true, breakLength: Number.POSITIVE_INFINITY })
        : format(slot, value),
    )
  })
}

/** The name of a row, or nothing if 0.3.0 could not print it. */
export function formerTitle(...args: Parameters<typeof fill>): string | undefined {
  try {
    return fill(...args)
  } catch {
    return undefined
  }
}
