// The name that Vitest gives to a row of `.each` or `.for`. The values are printed by Vitest's own code.
import * as loupe from '@vitest/utils/display'
import * as pretty from '@vitest/utils-5/display'
import { isObject } from '../../../core/values.js'
import { behaviourOf } from '../differences.js'
import { dialect } from '../flavour.js'

/** How a version prints the value for a `%s` or its kin, and that for a `$key`. */
const PRINTERS = {
  loupe: {
    variables: /\$([$\w.]+)/g,
    placeholder: (slot: string, value: unknown) => loupe.format(slot, value),
    variable: (value: unknown, truncate: number) => loupe.objDisplay(value, { truncate }),
  },
  'pretty-format': {
    variables: /\$([$\p{ID_Continue}.]+)/gu,
    placeholder: (slot: string, value: unknown, truncate: number) =>
      pretty.format([slot, value], { truncate }),
    variable: (value: unknown, truncate: number) =>
      typeof value === 'string'
        ? pretty.truncateString(value, truncate || value.length)
        : pretty.inspect(value, { truncate }),
  },
}

/** Fills in `%s` and its kin from the values in turn, `$key.path` from the first, and `$0` by its place. */
export function vitestTitle(template: string, values: unknown[], index: number): string {
  const { titlePrinter, titlesHaveNumbers, titlesCallToString, titlesFillInOnePass } = behaviourOf('vitest')
  const printer = PRINTERS[titlePrinter as keyof typeof PRINTERS]
  const width = dialect.titleWidth ?? 40
  const [first] = values
  const hasProperties = isObject(first) && !Array.isArray(first)

  const withVariables = (text: string): string =>
    text.replace(printer.variables, (slot, path: string) => {
      const isPlace = titlesHaveNumbers && /^\d+$/.test(path)
      if (!hasProperties && !isPlace) return slot
      const property = hasProperties
        ? path.split('.').reduce<unknown>((holder, key) => Object(holder)[key], first)
        : undefined
      return printer.variable(property === undefined && isPlace ? values[Number(path)] : property, width)
    })

  const numbered = template.replace(/%[%#$]/g, (slot) => {
    if (slot === '%#') return String(index)
    return slot === '%$' && titlesHaveNumbers ? String(index + 1) : slot
  })
  // Vitest takes one value for each `%`, whether or not that starts a placeholder.
  const rest = values.slice(0, numbered.split('%').length - 1)
  const withValue = (slot: string): string => {
    if (!titlesFillInOnePass && slot === '%%') return '%'
    if (!titlesFillInOnePass && rest.length === 0) return slot
    const value = rest.shift()
    if (slot === '%s' && !titlesCallToString && isObject(value)) return loupe.inspect(value, { depth: 0 })
    return (slot === '%f' && Object.is(value, -0) ? '-' : '') + printer.placeholder(slot, value, width)
  }
  const between = titlesFillInOnePass ? withVariables : String
  const parts = numbered
    .split(/(%[sdjifoOc%])/)
    .map((part, place) => (place % 2 === 1 ? withValue(part) : between(part)))
  if (titlesFillInOnePass) return parts.join('')
  return withVariables(
    [parts.join(''), ...rest.map((value) => loupe.format(isObject(value) ? '%O' : '%s', value))].join(' '),
  )
}
