// The template form of `.each`: a line of column names, and then rows of `${values}` between bars.
import { misuse } from '../expect/errors.js'

/** The rows of a template, each as an object with the columns' names as keys. */
export function readTemplate(texts: readonly string[], values: unknown[]): Record<string, unknown>[] {
  const columns = (texts[0] ?? '')
    .replace(/^\s*\||\|\s*$/g, '')
    .split('|')
    .map((name) => name.trim())
  // biome-ignore lint/suspicious/noTemplateCurlyInString: the advice shows a template
  const advice = 'write the names of the columns on the first line, as in a | b, and each row as ${1} | ${2}'
  const refuse = (cause: string): never => {
    throw misuse(`the table of .each ${cause}: ${advice}`)
  }
  if (columns.some((name) => name === '' || /[\n\r]/.test(name))) refuse('has no header, or text in a row')
  if (values.length === 0) refuse('has no rows')
  if (values.length % columns.length !== 0)
    refuse(`has ${columns.length} columns and ${values.length} values`)
  for (const [index, gap] of texts.slice(1).entries()) {
    const endsRow = (index + 1) % columns.length === 0
    const isLast = index === values.length - 1
    // A comment may follow a row.
    const rest = gap.replace(/\/\/.*/g, '')
    if (/[^\s|]/.test(rest)) refuse(`has the text "${rest.replace(/\|/g, '').trim()}" outside \${...}`)
    if (!isLast && rest.includes('\n') !== endsRow) refuse('has a row with too few or too many values')
  }
  return Array.from({ length: values.length / columns.length }, (_, row) =>
    Object.fromEntries(columns.map((name, column) => [name, values[row * columns.length + column]])),
  )
}

/** Fills each `$column` or `$column.key` of a name from `row`. `show` turns a value into text. */
export function fillColumns(name: string, row: object, show: (value: unknown) => string): string {
  return name.replace(/\$(\w+)((?:\.\w+)*)/g, (slot, column: string, path: string) => {
    if (!Object.hasOwn(row, column)) return slot
    const keys = path.split('.').slice(1)
    return show(keys.reduce((value, key) => Object(value)[key], Reflect.get(row, column)))
  })
}
