// The name that Jest gives to a row of `.each`.
import { format } from 'node:util'
import { host } from '../../../core/host.js'
import { isObject, tagOf } from '../../../core/values.js'
import { behaviourOf } from '../differences.js'

const PLACEHOLDER = /%[sdifjoOp#]/

/** A value on one line. */
export function printBriefly(value: unknown): string {
  const printing: typeof import('../../../features/snapshots/print.js') = host.load(() =>
    require('../../../features/snapshots/print.js'),
  )
  return printing.printBriefly(value)
}

/** A value as `%p` prints it, which is without the name of its class. */
function printAsJest(value: unknown): string {
  const isInstance = isObject(value) && tagOf(value) === 'Object' && !value.toJSON
  return printBriefly(isInstance ? { ...value } : value)
}

/** Follows the keys for as long as they are own properties. */
function valueAt(holder: unknown, [key, ...rest]: string[]): unknown {
  return key && Object.hasOwn(Object(holder), key) ? valueAt(Object(holder)[key], rest) : holder
}

/** Fills in `$key.path` and `$#`. */
function withProperties(template: string, row: object, index: number): string {
  const keys = Object.keys(row).sort((one, other) => other.length - one.length)
  const names = keys.filter(Boolean).map((key) => key.replace(/[^\w\s]/g, '\\$&'))
  const filled = template.replace(new RegExp(`\\$(?:${names.join('|') || '(?!)'})[.\\w]*`, 'g'), (slot) => {
    const value = valueAt(row, slot.slice(1).split('.'))
    return Object(value) === value ? printAsJest(value) : String(value)
  })
  return filled.replace('$#', String(index))
}

/** Fills in `%s` and its kin from the values in turn, and the first `%#` and `%$` with the place of the row. */
function withValues(template: string, values: unknown[], index: number): string {
  const rest = [...values]
  const places = new Map([['%#', index]])
  if (behaviourOf('jest').titlesHaveNumbers) places.set('%$', index + 1)
  return template.replace(/%[sdifjoOp#$%]/g, (slot) => {
    const place = places.get(slot)
    if (places.delete(slot)) return String(place)
    if (slot === '%%') return '%'
    if (slot === '%#' || slot === '%$' || rest.length === 0) return slot
    const value = rest.shift()
    if (slot === '%j' && typeof value === 'bigint') return `"${value}n"`
    return slot === '%p' ? printAsJest(value) : format(slot, value)
  })
}

/** Jest fills in one sort of placeholder, by the kind of the table. */
export function jestTitle(
  template: string,
  args: unknown[],
  index: number,
  kind: 'template' | 'objects' | 'values',
): string {
  if (kind === 'template') return withProperties(template, args[0] as object, index)
  if (kind === 'values' || PLACEHOLDER.test(template.replaceAll('%%', '')))
    return withValues(template, args, index)
  return withProperties(template, args[0] as object, index).replaceAll('%%', '%')
}
