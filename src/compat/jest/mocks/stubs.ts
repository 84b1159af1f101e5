// Values that are replaced until they are asked back, or else until the file ends.

import { shared } from '../../../core/host.js'
import { need } from '../../../core/matchers.js'
import { atFileEnd } from '../../../core/run.js'
import { print } from '../../../core/values.js'

/** The variables of Vite that are `true` or `false`. */
const SWITCHES = ['PROD', 'DEV', 'SSR']

/** For each kind of stub, the functions that undo them, oldest first. */
const undos = shared(
  'stubs',
  (): Record<'globals' | 'env' | 'properties', (() => void)[]> => ({
    globals: [],
    env: [],
    properties: [],
  }),
)

function remember(kind: keyof typeof undos, undo: () => void): () => void {
  const once = (): void => {
    if (!undos[kind].includes(once)) return
    undos[kind].splice(undos[kind].indexOf(once), 1)
    undo()
  }
  undos[kind].push(once)
  atFileEnd(once)
  return once
}

/** Undoes all stubs of one kind, newest first. */
export function unstub(kind: keyof typeof undos): void {
  for (const undo of undos[kind].toReversed()) undo()
}

function replace(kind: keyof typeof undos, object: object, key: PropertyKey, value: unknown): () => void {
  const before = Object.getOwnPropertyDescriptor(object, key)
  const { configurable = true, enumerable = true } = before ?? {}
  Object.defineProperty(object, key, { value, writable: true, configurable, enumerable })
  return remember(kind, () =>
    before ? Object.defineProperty(object, key, before) : Reflect.deleteProperty(object, key),
  )
}

/** `vi.stubGlobal`. */
export function stubGlobal(name: PropertyKey, value: unknown): void {
  replace('globals', globalThis, name, value)
}

/** `vi.stubEnv`. With `undefined`, the variable is removed. */
export function stubEnv(name: string, value: unknown): void {
  const set = (to: unknown): void => {
    if (to === undefined) delete process.env[name]
    else process.env[name] = SWITCHES.includes(name) && typeof to === 'boolean' ? (to ? '1' : '') : String(to)
  }
  const before = process.env[name]
  set(value)
  remember('env', () => set(before))
}

/** `jest.replaceProperty`. */
export function replaceProperty(object: object, key: PropertyKey, value: unknown): object {
  need(key in Object(object), 'replaceProperty', `an object with the property ${print(key)}`, object)
  const replaced = {
    restore: replace('properties', object, key, value),
    replaceValue(next: unknown): object {
      Reflect.set(object, key, next)
      return replaced
    },
  }
  return replaced
}
