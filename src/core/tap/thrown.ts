import type { Frame } from '../host.js'
import { framesOf } from '../sites.js'
import { clip } from '../values/clip.js'
import { stripColours } from '../values/escape.js'
import { isError, isObject } from '../values/kinds.js'
import { type Mismatch, mismatchOf } from '../values/mismatch.js'
import { LOOSE } from '../values/modes.js'
import { print, printThrown } from '../values/print.js'

const MAX_CAUSES = 5
const EQUALITY_OPERATOR = /^(?:==|===|equal|strictEqual|deepEqual|deepStrictEqual)$/

/** A frame as `name (file:line:column)`. */
export function printFrame({ name, file, line, column }: Frame): string {
  return `${name} (${file}:${line}:${column})`
}

/** A title with its frames below, as in a stack. */
export function printStack(title: string, frames: Frame[]): string {
  return [title, ...frames.map((frame) => `    at ${printFrame(frame)}`)].join('\n')
}

/** A thrown value with its fields, its frames and its causes, each kept within `limit` and `depth`. */
export function printError(thrown: unknown, limit: number, depth: number): string {
  const parts: string[] = []
  const errors = new Map<unknown, string>([[thrown, '']])
  for (const [error, label] of errors) {
    if (parts.length > MAX_CAUSES) break
    parts.push(printStack(label + clip(headline(error), limit), framesOf(error).slice(0, depth)))
    if (!isError(error)) continue
    const { errors: members } = error as AggregateError
    if ('cause' in error && !errors.has(error.cause)) errors.set(error.cause, 'Caused by: ')
    if (Array.isArray(members))
      for (const member of members.slice(0, MAX_CAUSES)) errors.set(member, 'Includes: ')
  }
  return parts.join('\n')
}

/** What was thrown, in words that stand alone. */
export function summary(thrown: unknown): string {
  return isError(thrown)
    ? stripColours(printThrown(thrown))
    : `${printThrown(thrown)} was thrown, which is not an Error`
}

function headline(error: unknown): string {
  if (!isError(error)) return summary(error)
  const fields = Object.entries(error).filter(([key]) => !/^(name|message|stack|cause|errors)$/.test(key))
  // Node puts the place of a syntax error above the message, since no frame points there.
  const excerpt = /^.+:\d+\n.*\n[ \t]*\^*\n\n/.exec(String(error.stack))?.[0] ?? ''
  return excerpt + summary(error) + (fields.length > 0 ? ` ${print(Object.fromEntries(fields))}` : '')
}

/** The mismatch behind an assertion error of this library, `node:assert` or chai. */
export function assertionOf(thrown: unknown): Mismatch | undefined {
  const own = mismatchOf(thrown)
  if (own || !isObject(thrown) || thrown.name !== 'AssertionError') return own
  const message = stripColours(String(thrown.message)).trim() || 'an assertion failed'
  const { actual, expected, operator, generatedMessage } = thrown
  // Node quotes the call from the file on disk, and finds another line there if the code was compiled.
  if (generatedMessage && message.startsWith('The expression evaluated to a falsy value'))
    return { operator: 'assert', message: `expected ${print(actual)} to be truthy` }
  // chai names an equality operator for nearly every check, so only its words tell.
  const isNode = generatedMessage !== undefined
  const isEquality = isNode
    ? EQUALITY_OPERATOR.test(String(operator)) && !(operator === '==' && expected === true)
    : /(?<! not) to (?:deeply )?equal /.test(message)
  if (!isEquality || Object.is(actual, expected)) return { operator: 'assert', message }
  const ownWords = isNode ? !generatedMessage : !message.startsWith('expected ')
  const mode = isNode && operator === 'deepEqual' ? { mode: LOOSE } : {}
  return { operator: 'deepEqual', message, compared: { actual, expected, ...mode }, ownWords }
}
