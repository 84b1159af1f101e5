// A value as the text of a snapshot.
import { format, type NewPlugin, type Plugin, plugins } from '@vitest/pretty-format'
import { shared } from '../../core/host.js'
import { need } from '../../core/matchers.js'
import { atFileEnd } from '../../core/run.js'
import {
  countOf,
  DEFAULT,
  isAsyncContextKey,
  isError,
  isObject,
  isPattern,
  ownKeys,
} from '../../core/values.js'
import { givenName, isSpy } from '../spies/calls.js'
import type { Spy } from '../spies/types.js'
import type { Dialect } from './names.js'

/** The user's serializers, newest first. */
const serializers = shared('snapshot serializers', (): Plugin[] => [])

/** The options of pretty-format that a config of Jest or Vitest has set. */
export const snapshotFormat = shared('snapshot format', () => ({}))

const SPIES: NewPlugin = {
  test: isSpy,
  serialize(spy: Spy, config, indentation, depth, refs, printer) {
    const name = givenName(spy)
    const label = `[MockFunction${name === undefined ? '' : ` ${name}`}]`
    const { calls, results } = spy.mock
    if (calls.length === 0) return label
    const record = printer({ calls, results }, config, indentation, depth, refs)
    return `${label} ${record.slice(record.indexOf('{'))}`
  },
}

/** Our patterns, spelt as Jest and Vitest spell theirs. */
const PATTERNS: NewPlugin = {
  test: (value) => isPattern(value) && 'label' in value,
  serialize(pattern, config, indentation, depth, refs, printer) {
    const { label, detail, digits = 2 } = pattern
    const print = (value: unknown): string =>
      printer(value, config, indentation, depth, refs).replace(/^(?:Object|Array) /, '')
    const [, not, name] = /^(not\.)?(.*)$/s.exec(label) as string[]
    const Not = not ? 'Not' : ''
    if (label === 'any') return `Any<${detail.name}>`
    if (label === 'anything') return 'Anything'
    if (name === 'stringMatching') return `String${Not}Matching ${print(new RegExp(detail))}`
    if (name === 'stringContaining') return `String${Not}Containing ${print(detail)}`
    if (name === 'arrayContaining') return `Array${Not}Containing ${print(detail)}`
    if (name === 'objectContaining') return `Object${Not}Containing ${print({ ...detail })}`
    if (name === 'closeTo') return `Number${Not}CloseTo ${detail} (${countOf(digits, 'digit')})`
    return `${label}<${detail === undefined ? '' : print(detail)}>`
  },
}

const copies = new WeakMap<object, object>()

/** Prints a promise or a timer without the keys by which Node follows it, which differ in each run. */
const WITHOUT_ASYNC_CONTEXT: NewPlugin = {
  test: (value) => isObject(value) && Object.getOwnPropertySymbols(value).some(isAsyncContextKey),
  serialize(value: object, config, indentation, depth, refs, printer) {
    // The same copy each time, so that a cycle is seen.
    const copy = refs.includes(copies.get(value))
      ? copies.get(value)
      : Object.create(Object.getPrototypeOf(value))
    copies.set(value, copy)
    for (const key of ownKeys(value, 'object', DEFAULT))
      Object.defineProperty(copy, key, Object.getOwnPropertyDescriptor(value, key) as PropertyDescriptor)
    return printer(copy, config, indentation, depth, refs)
  },
}

const { ReactTestComponent, ReactElement, DOMElement, DOMCollection, Immutable, AsymmetricMatcher } = plugins
const BUILT_IN = [ReactTestComponent, ReactElement, DOMElement, DOMCollection, Immutable, AsymmetricMatcher]

/** See `expect.addSnapshotSerializer`. */
export function addSerializer(serializer: unknown): void {
  const { test, serialize, print } = Object(serializer)
  const isSerializer = typeof test === 'function' && typeof (serialize ?? print) === 'function'
  need(isSerializer, 'addSnapshotSerializer', 'an object with the methods test and serialize', serializer)
  serializers.unshift(serializer as Plugin)
  atFileEnd(() => void serializers.splice(serializers.indexOf(serializer as Plugin), 1))
}

/** The text of `value`. With `isOld`, it is as Jest wrote it before version 29. */
export function printSnapshot(value: unknown, dialect: Dialect, isOld = false): string {
  const text = format(value, {
    escapeRegex: true,
    escapeString: isOld,
    printBasicPrototype: isOld,
    printFunctionName: false,
    printShadowRoot: dialect === 'vitest',
    ...snapshotFormat,
    // Past this length the library would leave parts out, and a change in them would go unseen.
    maxOutputLength: Number.POSITIVE_INFINITY,
    plugins: [...serializers, PATTERNS, SPIES, ...BUILT_IN, WITHOUT_ASYNC_CONTEXT],
  })
  return text.replace(/\r\n?/g, '\n')
}

/** A value on one line, as Jest puts it into the name of a test. */
export function printBriefly(value: unknown): string {
  return format(value, { maxDepth: 1, min: true, plugins: [WITHOUT_ASYNC_CONTEXT] })
}

/** What Jest keeps of a thrown value: its message, and those of its causes. */
export function jestMessageOf(thrown: unknown): unknown {
  if (!isObject(thrown) || typeof thrown.message !== 'string') return thrown
  const chain: unknown[] = [thrown]
  for (let { cause } = thrown; !chain.includes(cause); cause = Object(cause).cause) {
    if (!isError(cause) && typeof cause !== 'string') break
    chain.push(cause)
  }
  return chain.map((link) => (isObject(link) ? link.message : link)).join('\nCause: ')
}

/** A copy of `value` in which the parts that `properties` names are replaced by what it has for them. */
export function withProperties(value: unknown, properties: unknown): unknown {
  if (!isObject(value) || !isObject(properties) || isPattern(properties) || properties.$$typeof)
    return properties
  const copy = (Array.isArray(value) ? [...value] : { ...value }) as Record<string, unknown>
  for (const key of Object.keys(properties)) copy[key] = withProperties(value[key], properties[key])
  return copy
}
