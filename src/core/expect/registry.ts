import { shared } from '../shared.js'
import { BUILTINS } from './builtins.js'
import type { Matcher } from './matcher.js'

type Installer = (name: string, matcher: Matcher) => void

/** The matchers by name, and the functions that hear of each new one. */
export const matcherRegistry = shared('matchers', () => ({
  matchers: new Map(Object.entries(BUILTINS)),
  installers: [] as Installer[],
}))

/** Every matcher, by name. */
export const matchers: ReadonlyMap<string, Matcher> = matcherRegistry.matchers

/** Adds a matcher to every style of assertion, in place of any other of that name. */
export function register(name: string, matcher: Matcher): void {
  matcherRegistry.matchers.set(name, matcher)
  for (const install of matcherRegistry.installers) install(name, matcher)
}

/** Gives `target` a method for each matcher, now and whenever one is added. */
export function offerMatchers(target: object, method: (name: string, matcher: Matcher) => unknown): void {
  const install: Installer = (name, matcher) => {
    Reflect.set(target, name, method(name, matcher))
  }
  for (const [name, matcher] of matchers) install(name, matcher)
  matcherRegistry.installers.push(install)
}
