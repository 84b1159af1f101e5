// What `test` and `describe` have in common: modifiers that chain in any order, tables, and the order of arguments.

import { host } from '../../../core/host.js'
import { checkLimit, type Marks, queueMistake, type Site, siteOf, TODO } from '../../../core/run.js'
import { isObject } from '../../../core/values.js'
import { dialect, type Flavour, noteNoRetries, unsupported } from '../flavour.js'
import { collectFirst } from './collect.js'
import { faultInArguments, isTooLate, refuse } from './refusals.js'
import type { TestFixtures } from './state.js'

/** What the modifiers and the options of a declaration say. */
export interface Modifiers extends Marks {
  timeout?: number | undefined
  fails?: boolean | undefined
  sequential?: boolean
  fixtures?: TestFixtures
}

/** One test or group, as it was written. */
export interface Written extends Modifiers {
  name: string
  /** For a row of a table, the name that Tapwright 0.3.0 gave it. */
  formerName?: string | undefined
  fn: unknown
  site: Site
  /** The arguments from a table, and the method that it was given to. */
  row?: { args: unknown[]; from: 'each' | 'for' }
}

/** Tests always run one after the other, so the last two change nothing. */
const MODIFIERS: Record<string, Modifiers> = {
  skip: { skip: '' },
  only: { only: true },
  todo: { skip: TODO },
  fails: { fails: true },
  failing: { fails: true },
  concurrent: {},
  sequential: { sequential: true },
}

function nameOf(name: unknown): string {
  return typeof name === 'function' ? name.name || '<anonymous>' : String(name)
}

/** Reads `fn, limit`, `fn, options` or `options, fn`. */
function readArguments([second, third]: unknown[]): Modifiers & { fn: unknown } {
  const [fn, given] = isObject(second) ? [third, second] : [second, third]
  // Only reporters read `meta`.
  const { timeout, meta: _, ...flags }: Record<string, unknown> = isObject(given) ? given : { timeout: given }
  // Jest overlooks a third argument that is no number.
  if (isObject(given) || typeof timeout === 'number') checkLimit(timeout, 'the time limit')
  const modifiers = typeof timeout === 'number' ? { fn, timeout } : { fn }
  for (const [key, value] of Object.entries(flags)) {
    if (value && key === 'retry' && dialect.flavour) noteNoRetries()
    else if (value && !Object.hasOwn(MODIFIERS, key)) throw unsupported(`the option ${key}`)
    else if (value) Object.assign(modifiers, MODIFIERS[key])
  }
  return modifiers
}

/** Makes `test` or `describe`. `more` gives further methods, for the modifiers so far. */
export function chainable(
  kind: 'test' | 'describe',
  flavour: Flavour,
  declareOne: (written: Written) => void,
  more: (modifiers: Modifiers, next: (added: Modifiers) => unknown) => object,
  modifiers: Modifiers = {},
): unknown {
  const next = (added: Modifiers): unknown =>
    chainable(kind, flavour, declareOne, more, { ...modifiers, ...added })

  /** A mistake in one declaration fails that one, and the rest of the file still runs. */
  function attempt(name: string, site: Site, args: unknown[], declareAll: () => void): void {
    void collectFirst()
    if (isTooLate(kind, site)) return
    const fault = faultInArguments(args, modifiers.skip === TODO, modifiers.sequential === true)
    try {
      if (fault) refuse(name, fault, site)
      else declareAll()
    } catch (error) {
      if (modifiers.skip === undefined) void queueMistake(name, error, site)
      else declareOne({ ...modifiers, name, site, fn: undefined })
    }
  }

  function declare(given: unknown, ...rest: unknown[]): void {
    const [name, site] = [nameOf(given), siteOf(declare)]
    attempt(name, site, rest, () => declareOne({ ...modifiers, ...readArguments(rest), name, site }))
  }

  const withTable =
    (from: 'each' | 'for') =>
    (...table: unknown[]) =>
      function declareRows(given: unknown, ...rest: unknown[]): void {
        const [template, site] = [nameOf(given), siteOf(declareRows)]
        const { readRows }: typeof import('./rows.js') = host.load(() => require('./rows.js'))
        attempt(template, site, rest, () => {
          const common = { ...modifiers, ...readArguments(rest), site }
          for (const { args, whole, ...names } of readRows(table, template, flavour))
            declareOne({ ...common, ...names, row: { from, args: from === 'each' ? args : [whole] } })
        })
      }

  for (const [name, added] of Object.entries(MODIFIERS))
    Object.defineProperty(declare, name, { get: () => next(added), enumerable: true, configurable: true })
  return Object.assign(declare, more(modifiers, next), {
    each: withTable('each'),
    for: withTable('for'),
    skipIf: (condition: unknown) => next(condition ? { skip: '' } : {}),
    runIf: (condition: unknown) => next(condition ? {} : { skip: '' }),
  })
}
