// The list of the copies in this process. Every release reads it, so its key and its shapes must never change.
import { join } from 'node:path'
import type { Matcher } from '../../../core/matchers.js'
import { realFs } from '../real.js'

/** What the copies of one protocol publish about themselves. */
export interface Copy {
  protocol: number
  folder: string
  /** Its matchers, and the functions that it calls for each one that is added. */
  matchers: { matchers: Map<string, Matcher>; installers: ((name: string, matcher: Matcher) => void)[] }
  /** Whether it has started to run tests. */
  hasRun(): boolean
}

const KEY = Symbol.for('tapwright.copies')
if (!(KEY in globalThis)) Object.defineProperty(globalThis, KEY, { value: [] })

/** One entry for each protocol that is loaded. */
export const copies: Copy[] = Reflect.get(globalThis, KEY)

/** Version 0.1.0 does not mark the matchers of users, but only they have one of these two. */
const isCustom = (matcher: Matcher, { protocol }: Copy): boolean =>
  protocol === 1 ? 'arityHint' in matcher || 'messageFrom' in matcher : matcher.isCustom === true

function passMatchers(from: Copy, { matchers: to }: Copy): void {
  const pass = (name: string, matcher: Matcher): void => {
    if (!isCustom(matcher, from) || to.matchers.get(name) === matcher) return
    to.matchers.set(name, Object.assign(matcher, { isCustom: true }))
    for (const install of to.installers) install(name, matcher)
  }
  for (const [name, matcher] of from.matchers.matchers) pass(name, matcher)
  from.matchers.installers.push(pass)
}

/** Adds a copy, and has it share custom matchers with the others from now on. */
export function addCopy(copy: Copy): void {
  for (const other of copies) {
    passMatchers(other, copy)
    passMatchers(copy, other)
  }
  copies.push(copy)
}

/** The error for two copies that both declare tests. */
export function conflict(...both: Copy[]): Error {
  const places = both.map(({ folder }) => `${versionIn(folder)} in ${folder}`)
  return new Error(
    `two versions of Tapwright that cannot share one run both declare tests: ${places.join(', and ')}. ` +
      'Install one version: "npm ls tapwright" shows what needs each.',
  )
}

function versionIn(folder: string): string {
  try {
    return JSON.parse(realFs.readFileSync(join(folder, 'package.json'), 'utf8')).version
  } catch {
    return 'an unknown version'
  }
}
