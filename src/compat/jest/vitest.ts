// What an import of `vitest` gives.
import { withChai } from './expect/expect.js'
import { dialect, missing, unsupported } from './flavour.js'
import { libraryOf } from './library.js'

export { assert } from './expect/expect.js'
export { assertType, expectTypeOf } from './library.js'
export { onTestFailed, onTestFinished } from './tests/context.js'

const library = libraryOf('vitest')

export const { describe, test, beforeAll, afterAll, beforeEach, afterEach, expect } = library
export const suite = describe
export const it = test
export const vi = library.mocker
export const vitest = vi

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
