// `fn` and `spyOn`, and the calls that reset all spies, by the rules of one version of one tool.
import { atFileEnd } from '../../../core/run.js'
import { isSpy } from '../../../features/spies/calls.js'
import { createSpy, createSpyIn, resetAllSpies, type SpyRules } from '../../../features/spies/create.js'
import { spyTargetOf, undoAllReplacements } from '../../../features/spies/replace.js'
import type { Spy } from '../../../features/spies/types.js'
import { behaviourIfNamed, behaviourOf } from '../differences.js'
import type { Flavour } from '../flavour.js'

export { clearAllSpies } from '../../../features/spies/create.js'

/** The library only visits spies that have changed since their reset. These also change between reset and restore. */
const forgetful = new Set<Spy>()

/** How the spies of a tool behave. */
export function spyRulesOf(flavour: Flavour): SpyRules {
  return { ...behaviourOf(flavour), arrowsConstruct: behaviourIfNamed()?.arrowsConstruct ?? true }
}

function noted(spy: Spy, flavour: Flavour): Spy {
  if (behaviourOf(flavour).resetForgetsOriginal !== 'until restored') return spy
  forgetful.add(spy)
  atFileEnd(() => forgetful.delete(spy))
  return spy
}

/** `jest.fn`. As in `subscribe(jest.fn)`, anything but a function is passed by chance. */
export function fn(flavour: Flavour, given: unknown): Spy {
  return noted(createSpy(typeof given === 'function' ? given : undefined, spyRulesOf(flavour)), flavour)
}

/** `jest.spyOn`. */
export function spyOn(flavour: Flavour, object: object, key: PropertyKey, accessor?: 'get' | 'set'): Spy {
  const target = spyTargetOf(object, key, accessor)
  if (isSpy(target.original))
    return behaviourOf(flavour).spyingAgainClears ? target.original.mockClear() : target.original
  const { spy, undo } = createSpyIn(target, spyRulesOf(flavour))
  // Files that share a process must not see each other's spies.
  atFileEnd(undo)
  return noted(spy, flavour)
}

/** `jest.resetAllMocks`. */
export function resetAll(): void {
  resetAllSpies()
  for (const spy of forgetful) spy.mockReset()
}

/** `jest.restoreAllMocks`. */
export function restoreAll(flavour: Flavour): void {
  if (behaviourOf(flavour).restoreAllResets) resetAllSpies()
  undoAllReplacements()
  for (const spy of forgetful) spy.mockRestore()
}
