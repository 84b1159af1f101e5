// What a failure adds about a value that was not compared with another, as with `toContain` or `toMatch`.
import { equalParts } from '../values/alignment.js'
import { clip } from '../values/clip.js'
import { compare } from '../values/compare.js'
import { escapeControls } from '../values/escape.js'
import { printSurvey } from '../values/findings.js'
import { isObject } from '../values/kinds.js'
import type { Subject } from '../values/mismatch.js'
import { DEFAULT } from '../values/modes.js'
import { countOf, isSmall, print } from '../values/print.js'
import { survey } from '../values/survey.js'

const MAX_LINES = 20
const MAX_CANDIDATES = 10_000
/** A message has this much of a value. */
const SHOWN = 200
const MORE = 1500

/** The element that is nearest to the one that was looked for, or else more of a value than its message shows. */
export function printSubject({ actual, args: [wanted] }: Subject, operator: string | undefined): string {
  const isSearch = operator === 'toContain' || operator === 'toContainEqual'
  const nearest = isSearch && Array.isArray(actual) && isObject(wanted) ? printNearest(actual, wanted) : ''
  if (nearest) return nearest
  if (typeof actual === 'string') return actual.length > SHOWN ? printText(actual) : ''
  return !isSmall(actual, SHOWN) && isSmall(actual, MORE) ? `The whole value: ${print(actual, MORE)}` : ''
}

function printNearest(list: unknown[], wanted: object): string {
  const same = (actual: unknown, expected: unknown): boolean => !compare(actual, expected)
  const scores = Array.from(list.slice(0, MAX_CANDIDATES), (element) => equalParts(element, wanted, same))
  const best = Math.max(0, ...scores)
  if (best === 0) return ''
  const index = scores.indexOf(best)
  const difference = compare(list[index], wanted)
  if (!difference) return `[${index}] is equal, but is another object: use toContainEqual to compare contents`
  const found = survey({ actual: list[index], expected: wanted }, difference, DEFAULT)
  return `The nearest is [${index}], ${print(list[index], 100)}\n${printSurvey(found, DEFAULT)}`
}

function printText(text: string): string {
  const lines = text.split('\n')
  const width = Math.max(SHOWN, Math.floor(MORE / lines.length))
  const shown = lines.slice(0, MAX_LINES).map((line) => `  ${escapeControls(clip(line, width))}`)
  const rest = lines.length > MAX_LINES ? [`and ${countOf(lines.length - MAX_LINES, 'more line')}`] : []
  return ['The text:', ...shown, ...rest].join('\n')
}
