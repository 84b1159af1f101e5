// What an import of `vitest` gives.
import { host } from '../../core/host.js'
import { dialect, missing, unsupported } from './flavour.js'
import { libraryOf } from './library.js'

export { assertType, expectTypeOf } from './library.js'
export { onTestFailed, onTestFinished } from './tests/context.js'

const library = libraryOf('vitest')
const withChai = (): typeof import('./expect/chai.js') => host.load(() => require('./expect/chai.js'))

export const { describe, test, beforeAll, afterAll, beforeEach, afterEach, expect } = library
export const suite = describe
export const it = test
export const vi = library.mocker
export const vitest = vi

// chai is only loaded when one of these is used.
export const assert = new Proxy(() => {}, {
  apply: (_, __, args) => withChai().callAssert(undefined, args),
  get: (target, name) =>
    typeof name === 'symbol' || name === 'then' || name in Function.prototype
      ? Reflect.get(target, name)
      : (...args: unknown[]) => withChai().callAssert(name, args),
})
export const chai = new Proxy({}, { get: (_, name) => withChai().loadChai("Vitest's chai")[name] })
export const should = (): unknown => withChai().loadChai("Vitest's should").should()

export function inject(key: string): unknown {
  if (!dialect.provided) throw unsupported('inject without the config', 'run tapwright --vitest')
  return dialect.provided[key]
}

export const { aroundAll, aroundEach, bench, createExpect, recordArtifact } = missing(
  '',
  'aroundAll aroundEach bench createExpect recordArtifact',
)
