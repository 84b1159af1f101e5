// `tapwright/jest`: the names of Jest and Vitest, on our queue.
import '../../hosts/node/guard.js'

export * from './globals.js'
export type { JestMatchers, Mock, Mocked, MockInstance, TestContext } from './types.js'
