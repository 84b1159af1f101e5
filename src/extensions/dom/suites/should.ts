import { outerOf } from '../emulator/happy-dom.js'
import { isNode } from '../helpers/markup.js'

/** As much of chai as is used here. */
export interface Chai {
  use(plugin: unknown): void
  should(): unknown
  Assertion: new (value: unknown, message: undefined, caller: unknown) => unknown
}

interface List {
  length: number
  item(index: number): unknown
}

/**
 * What `.should` was read from. happy-dom's lists, forms and selects are proxies, which run a getter
 * on the bare object behind them, and that has no indexes.
 */
function subjectOf(value: unknown): unknown {
  const list = value as List
  if (isNode(value)) return outerOf(value)
  if (typeof list?.item !== 'function' || typeof list.length !== 'number') return value
  const indexOf = (name: string | symbol): number | undefined =>
    typeof name === 'string' && /^\d+$/.test(name) && Number(name) < list.length ? Number(name) : undefined
  return new Proxy(list, {
    has: (_, name) => indexOf(name) !== undefined || name in list,
    get(_, name) {
      const index = indexOf(name)
      const found = index === undefined ? Reflect.get(list, name) : list.item(index)
      return typeof found === 'function' && name !== 'constructor' ? found.bind(list) : found
    },
  })
}

/** Gives every value of a realm chai's `should`. A page has an `Object.prototype` of its own. */
export function addShould(chai: Chai, realm: typeof globalThis): void {
  Object.defineProperty(realm.Object.prototype, 'should', {
    // chai's setter, which lets an object have a `should` of its own.
    ...Object.getOwnPropertyDescriptor(Object.prototype, 'should'),
    get: function should(this: unknown) {
      return new chai.Assertion(subjectOf(this), undefined, should)
    },
  })
}
