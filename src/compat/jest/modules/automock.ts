// Automatic mocks: a copy of a value in which each function is a spy.
import { mockObject } from '@vitest/mocker'
import { createAutomaticSpy } from '../../../features/spies/create.js'
import type { Flavour } from '../flavour.js'

/** The automatic mock of a value. With `callsThrough`, each spy calls the function that it stands for. */
export function automock(value: unknown, flavour: Flavour, callsThrough = false): unknown {
  const options = {
    type: callsThrough ? 'autospy' : 'automock',
    globalConstructors: { Object, Function, RegExp, Array, Map },
    createMockInstance: (given: never) => createAutomaticSpy(given, flavour),
  }
  return mockObject(options as never, { value }).value
}
