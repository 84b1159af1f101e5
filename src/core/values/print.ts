import { host, type InspectOptions } from '../host.js'
import { clip } from './clip.js'
import { ABSENT } from './difference.js'
import { escapeLines, reveal } from './escape.js'
import { isError, isObject, isPlain, kindOf, textFormOf } from './kinds.js'

const MAX_DEPTH = 30
const NAME_LIMIT = 60
const WHOLE: InspectOptions = {
  customInspect: true,
  depth: MAX_DEPTH,
  maxArrayLength: null,
  maxStringLength: null,
  compact: true,
  sorted: false,
}
const OUTLINE: InspectOptions = { ...WHOLE, depth: 2, maxArrayLength: 10, maxStringLength: 200 }

/** A value on one line of about `limit` characters at most. Never throws. */
export function print(value: unknown, limit = 200): string {
  const options = isSmall(value, limit) ? WHOLE : { ...OUTLINE, maxStringLength: limit }
  return clip(render(value, options).replace(/\s*\n\s*/g, ' '), limit + 50)
}

/** A value as part of a point's name. What is too long for that goes by its class, its size or its keys. */
export function printInName(value: unknown): string {
  const text = print(value, NAME_LIMIT)
  if (text.length <= NAME_LIMIT || !isObject(value)) return text
  const kind = kindOf(value)
  if (!isPlain(value) && (kind === 'object' || kind === 'opaque' || kind === 'entries'))
    return className(value)
  if (text.length <= NAME_LIMIT + 50) return text
  if (kind === 'array' || kind === 'map' || kind === 'set')
    return `${className(value)}(${value.length ?? value.size})`
  const keys = Object.keys(value)
    .slice(0, 3)
    .map((key) => `${clip(key, 20)}: …`)
  return isPlain(value)
    ? `{ ${[...keys, ...(Object.keys(value).length > 3 ? ['…'] : [])].join(', ')} }`
    : text
}

/** A value with its keys in order, so that equal parts of two values read alike. Never throws. */
export function printSorted(value: unknown, budget: number, layout: 'line' | 'lines'): string {
  const options = { ...(isSmall(value, budget) ? WHOLE : OUTLINE), sorted: true }
  if (layout === 'lines') return render(value, { ...options, compact: false })
  return render(value, options).replace(/\s*\n\s*/g, ' ')
}

function render(value: unknown, options: InspectOptions): string {
  if (value === ABSENT) return '(nothing)'
  for (const customInspect of [true, false]) {
    try {
      const text =
        (isObject(value) && textFormOf(value)) || host.inspect(value, { ...options, customInspect })
      // An error prints with its stack, which takes no part in a comparison.
      return reveal(
        escapeLines(text.replace(/\n\s+(?:at .*?|\.\.\. \d+ lines .*?)(?=(?: \{|,|[ \]}]*)$)/gm, '')),
      )
    } catch {}
  }
  return `[${typeof value} that cannot be printed]`
}

/** The name of an object's class, for a message. */
export function className(value: object): string {
  const prototype = Object.getPrototypeOf(value)
  if (prototype === null) return 'a null prototype'
  const name = prototype.constructor?.name
  return typeof name === 'string' && name !== '' ? name : 'an anonymous class'
}

/** What was thrown, in a few words: an error's name and message, or the value itself. */
export function printThrown(thrown: unknown): string {
  try {
    if (isError(thrown)) return thrown.message === '' ? `${thrown.name}` : `${thrown.name}: ${thrown.message}`
  } catch {}
  return print(thrown, 1000)
}

/** Whether `value` prints whole in roughly `budget` characters. Looks at no more than that. */
export function isSmall(value: unknown, budget: number): boolean {
  const path: unknown[] = []
  let left = budget
  const fits = (part: unknown): boolean => {
    left -= typeof part === 'string' ? part.length + 3 : 4
    if (left < 0 || !isObject(part) || path.includes(part)) return left >= 0
    if (path.length >= MAX_DEPTH) return false
    const size = Array.isArray(part) ? part.length : (part.byteLength ?? part.size)
    if (typeof size === 'number' && size > left && !Object.hasOwn(part, 'size')) return false
    path.push(part)
    const whole = partsOf(part).every(fits)
    path.pop()
    return whole
  }
  try {
    return fits(value)
  } catch {
    return false
  }
}

function partsOf(value: object): unknown[] {
  const text = textFormOf(value)
  if (text !== undefined) return [text]
  if (host.types.isMap(value) || host.types.isSet(value)) return [...value]
  const values = Object.values(value)
  if (isError(value)) return [value.message, value.cause, ...values]
  return Array.isArray(value) || ArrayBuffer.isView(value) ? values : [...Object.keys(value), ...values]
}

/** "1 file" or "2 files". */
export function countOf(count: number, thing: string): string {
  return `${count} ${thing}${count === 1 ? '' : 's'}`
}
