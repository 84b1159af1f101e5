import { host } from '../host.js'
import { stringify } from '../shared.js'
import { escapeControls } from './escape.js'
import { isObject, isPlain } from './kinds.js'

/** Whether JSON holds all of this small value, and its strings are safe to show as they are. */
export function isJson(value: unknown, path: unknown[] = []): boolean {
  if (typeof value === 'string') return isTame(value)
  if (typeof value === 'number') return Number.isFinite(value) && !Object.is(value, -0)
  if (!isObject(value)) return value === null || typeof value === 'boolean'
  if (path.includes(value) || host.types.isArgumentsObject(value)) return false
  const keys = Object.keys(value)
  const whole = Array.isArray(value)
    ? keys.length === value.length && keys.every((key, index) => key === `${index}`)
    : isPlain(value) && !('toJSON' in value) && !keys.includes('__proto__') && !keys.includes('<<')
  if (!whole || Object.getOwnPropertySymbols(value).length > 0) return false
  return keys.every((key) => isTame(key) && isJson(value[key], [...path, value]))
}

function isTame(text: string): boolean {
  const rest = text.replace(/[\n\t]/g, '')
  return escapeControls(rest) === rest
}

/** JSON on many lines, with the keys in the order that `model` has them, so that a diff stays small. */
export function printJsonLike(value: unknown, model: unknown): string {
  return stringify(orderLike(value, model), null, 2)
}

function orderLike(value: unknown, model: unknown): unknown {
  if (!isObject(value) || !isObject(model)) return value
  if (Array.isArray(value)) return value.map((item, index) => orderLike(item, model[index]))
  const keys = new Set([
    ...Object.keys(model).filter((key) => Object.hasOwn(value, key)),
    ...Object.keys(value),
  ])
  return Object.fromEntries([...keys].map((key) => [key, orderLike(value[key], model[key])]))
}
