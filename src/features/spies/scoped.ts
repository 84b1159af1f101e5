// `spy` and `spyOn` of the package root, which last as long as the test, the group or the file that made them.
import { cleanUp, currentFile, currentRun, currentTest } from '../../core/run.js'
import { createSpy, createSpyIn } from './create.js'
import { spyTargetOf } from './replace.js'
import type { Spy } from './types.js'

/** The test, the group or the file that made each spy. */
const owners = new WeakMap<object, object>()

function currentOwner(): object {
  const group = currentRun()?.group
  return currentTest()?.task ?? (group && group !== group.top ? group : currentFile())
}

/** See `spy`. */
export function scopedSpy(fn: unknown): Spy {
  const spy = createSpy(fn)
  owners.set(spy, currentOwner())
  return spy
}

/** See `spyOn`. */
export function scopedSpyOn(object: object, key: PropertyKey, accessor: 'get' | 'set' | undefined): Spy {
  const target = spyTargetOf(object, key, accessor)
  const owner = currentOwner()
  // A spy that lasts longer gets a new one over it, so that what this test sets on it ends with this test.
  if (owners.get(target.original) === owner) return target.original as Spy
  const { spy, undo } = createSpyIn(target)
  owners.set(spy, owner)
  cleanUp(undo)
  return spy
}
