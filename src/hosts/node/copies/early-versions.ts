// Versions 0.1.0 and 0.2.0 do not know the list of copies. They keep their state on the global object, so it can be
// found there, whether they were loaded before this copy or come after it.
import { dirname } from 'node:path'
import { addCopy, type Copy, conflict, copies } from './copy-list.js'

// biome-ignore lint/suspicious/noExplicitAny: the shapes are those of released code, which cannot change
type State = (name: string) => any

const read = (name: string): unknown => Reflect.get(globalThis, Symbol.for(`tapwright.${name}`))
const define = (name: string, property: PropertyDescriptor): unknown =>
  Reflect.defineProperty(globalThis, Symbol.for(`tapwright.${name}`), property)

/** Lists an early version. `run` has the file of its top level, and `hasRun` says whether its tests have begun. */
function adopt(
  protocol: number,
  state: State,
  run: { file: object },
  hasRun: () => boolean,
  silence: () => void,
): void {
  const copy: Copy = {
    protocol,
    get folder() {
      return dirname([...state('paths').folders][0])
    },
    matchers: state('matchers'),
    hasRun,
  }
  addCopy(copy)
  if (hasRun()) return
  // It would print a document of its own at a crash. A later version prints one if no copy has begun its tests.
  silence()
  let title = ''
  Object.defineProperty(run.file, 'title', {
    get: () => title,
    // This is the first thing that it does to begin them.
    set(text) {
      const other = copies.find((other) => other !== copy && other.hasRun())
      if (other) throw conflict(other, copy)
      title = text
    },
  })
}

function adoptFirst(): void {
  const state: State = read
  const session = state('session')
  if (!session || !state('matchers') || copies.some(({ protocol }) => protocol === 1)) return
  adopt(
    1,
    state,
    session,
    () => session.session !== undefined,
    () => Object.assign(state('ownership'), { taken: true }),
  )
}

function adoptSecond(slots: Map<string, unknown>): void {
  const state: State = (name) => slots.get(name)
  if (!['run', 'matchers', 'early end'].every(state) || copies.some(({ protocol }) => protocol === 2)) return
  const run = state('run')
  adopt(
    2,
    state,
    run,
    () => run.run !== undefined,
    () => Object.assign(state('early end'), { stopped: true }),
  )
}

/** Adds those versions to the list of copies, now or as they load. `folder` is that of the calling copy. */
export function noticeEarlyVersions(folder: string): void {
  // 0.2.0 throws unless the first copy has its protocol, and sets a trap for 0.1.0 if it is the first itself.
  if (!read('copy')) define('copy', { value: { protocol: 2, folder } })
  if (Object.getOwnPropertyDescriptor(globalThis, Symbol.for('tapwright.platform'))?.get)
    Reflect.deleteProperty(globalThis, Symbol.for('tapwright.platform'))

  if (!read('state.2')) define('state.2', { value: new Map() })
  const slots = read('state.2') as Map<string, unknown>
  slots.set = (name, value) => {
    Map.prototype.set.call(slots, name, value)
    adoptSecond(slots)
    return slots
  }
  adoptSecond(slots)

  adoptFirst()
  // 0.1.0 reads this as it loads, when its matchers are there.
  const asyncChecks = {}
  const get = (): object => {
    adoptFirst()
    return asyncChecks
  }
  if (!read('async checks')) define('async checks', { get })
}
