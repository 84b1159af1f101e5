import { shared } from '../../core/host.js'
import { unknownKey } from '../../core/matchers.js'
import { isObject } from '../../core/values.js'
import { listOf } from '../../support/lists.js'

/**
 * A mistake in the arguments or the config. The command exits with 2. A config may load another copy of this
 * module, and the command must still know the errors that its plugins throw, so all copies share the class.
 */
export const UsageError: new (message: string) => Error = shared('UsageError', () => class extends Error {})

/** What a value must be, in words, and the test for it. */
export type ValueCheck = [wanted: string, accepts: (value: unknown) => boolean]

export const BOOLEAN: ValueCheck = ['true or false', (value) => typeof value === 'boolean']
export const FUNCTION: ValueCheck = ['a function', (value) => typeof value === 'function']
export const TEXT: ValueCheck = ['a string', (value) => typeof value === 'string']
export const TEXTS: ValueCheck = ['a string or a list of strings', (value) => listOf(value).every(TEXT[1])]

/** Whether this is an object with keys, and not a list. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  return isObject(value) && !Array.isArray(value)
}

/** Throws unless `object` has only the keys of `rules`, each unset or as its rule wants it. */
export function checkKeys(object: unknown, rules: Record<string, ValueCheck>, owner: string): void {
  const show = (value: unknown): string => require('node:util').inspect(value, { depth: 1 })
  if (!isRecord(object)) throw new UsageError(`${owner} must be an object, not ${show(object)}`)
  const unknown = unknownKey(object, Object.keys(rules))
  if (unknown !== undefined)
    throw new UsageError(
      `${owner} has no key "${unknown}". Did you mean "${nearest(unknown, Object.keys(rules))}"?`,
    )
  for (const [key, value] of Object.entries(object)) {
    const [wanted, accepts] = rules[key] as ValueCheck
    if (value !== undefined && !accepts(value))
      throw new UsageError(`in ${owner}, ${key} must be ${wanted}, not ${show(value)}`)
  }
}

/** The one of `names` that `word` was most likely meant to be. */
export function nearest(word: string, names: string[]): string {
  const typed = word.toLowerCase().slice(0, 40)
  const score = (name: string): number =>
    name.startsWith(typed) || typed.startsWith(name) ? 0.5 : distance(typed, name)
  return names.reduce((best, name) => (score(name.toLowerCase()) < score(best.toLowerCase()) ? name : best))
}

/** How many letters must be added or removed to turn one word into the other. */
export function distance(from: string, to: string): number {
  let row = Array.from({ length: to.length + 1 }, (_, index) => index)
  for (const letter of from) {
    const next = [(row[0] as number) + 1]
    for (let index = 0; index < to.length; index++) {
      const edited = Math.min(row[index + 1] as number, next[index] as number) + 1
      next.push(letter === to[index] ? (row[index] as number) : edited)
    }
    row = next
  }
  return row[to.length] as number
}
