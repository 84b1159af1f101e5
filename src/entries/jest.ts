// `tapwright/jest`: the names of Jest and Vitest, on our queue.
import '../hosts/node/guard.js'

export * from '../compat/jest/globals.js'
export type { JestMatchers, Mock, Mocked, MockInstance, TestContext } from '../compat/jest/types.js'
