import { need } from '../expect/matcher.js'
import { host } from '../host.js'
import type { Marks } from '../run/interface.js'
import { type Site, siteOf, siteOfDeclaration } from '../sites.js'
import { isObject } from '../values/kinds.js'
import { print } from '../values/print.js'
import { nameOf } from './declare.js'

/** The skip reason of a `.todo`. A real TODO directive counts as a failure in several reporters. */
export const TODO = 'TODO: not written yet'

/** Declares one test or group. `before` holds the row, if there is one, for the body. */
type Declarer = (
  marks: Marks,
  site: Site | undefined,
  name: unknown,
  body: unknown,
  options: unknown,
  before: unknown[],
) => Promise<unknown>

const NO_ROW: unknown[] = []

/** Makes `test` or `describe`, with `.skip`, `.only`, `.todo`, and `.each` on all four. */
export function withModifiers(declareOne: Declarer): unknown {
  const marked = (marks: Marks): object => {
    function declare(name: unknown, body: unknown, options: unknown): Promise<unknown> {
      const site = siteOfDeclaration(declare, body)
      return typeof name === 'function' && typeof body !== 'function'
        ? declareOne(marks, site, undefined, name, body, NO_ROW)
        : declareOne(marks, site, name, body, options, NO_ROW)
    }
    declare.each = (table: Iterable<unknown>, ...values: unknown[]) =>
      function declareEach(...args: unknown[]): Promise<unknown> | undefined {
        const site = siteOf(declareEach)
        const [name, body, options] = typeof args[0] === 'function' ? [undefined, ...args] : args
        const template = name === undefined ? undefined : nameOf(name)
        // The queue is serial, so the last row ends last.
        const tables = isTemplate(table) ? loadTables() : undefined
        const nameFor = (row: unknown, index: number): string =>
          tables && template
            ? tables.fillColumns(rowName(template, row, index), row as object, show)
            : rowName(template, row, index)
        return (tables?.readTemplate(table as string[], values) ?? rowsOf(table, values))
          .map((row, index) => declareOne(marks, site, nameFor(row, index), body, options, [row]))
          .at(-1)
      }
    return declare
  }
  return Object.assign(marked({}), {
    skip: marked({ skip: '' }),
    only: marked({ only: true }),
    todo: marked({ skip: TODO }),
  })
}

const show = (value: unknown): string => (typeof value === 'string' ? value : print(value, 100))
/** The code that reads the tables of `.each`. */
export const loadTables = (): typeof import('./table.js') => host.load(() => require('./table.js'))

function isTemplate(table: unknown): boolean {
  return Array.isArray(table) && Array.isArray(Reflect.get(table, 'raw'))
}

/** The rows of an `.each`, of which there must be some: none would pass without testing anything. */
function rowsOf(rows: Iterable<unknown>, more: unknown[]): unknown[] {
  need(more.length === 0, '.each(rows)', 'all its rows in one array', more[0])
  need(isObject(rows) && Symbol.iterator in rows, '.each(rows)', 'an array of rows', rows)
  const list = [...rows]
  need(list.length > 0, '.each(rows)', 'at least one row', rows)
  return list
}

/**
 * Fills in a name for one row. A lone `%s` is the whole row, and several take the items of an
 * array in turn. `%d`, `%i`, `%j`, `%o` and `%p` do the same, `%#` is the index and `%%` a percent sign.
 */
function rowName(template: string | undefined, row: unknown, index: number): string {
  if (template === undefined) return show(row)
  const slots = template.replaceAll('%%', '').match(/%[sdijop]/g)?.length ?? 0
  const values = slots > 1 && Array.isArray(row) ? [...row] : [row]
  return template.replace(/%[sdijop#%]/g, (slot) => {
    if (slot === '%%') return '%'
    if (slot === '%#') return String(index)
    return values.length > 0 ? show(values.shift()) : slot
  })
}
