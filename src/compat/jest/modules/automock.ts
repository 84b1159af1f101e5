// Automatic mocks: a copy of a value in which each function is a spy.

import { mockObject } from '@vitest/mocker'
import { createAutomaticSpy } from '../../../features/spies/create.js'
import { behaviourOf } from '../differences.js'
import type { Flavour } from '../flavour.js'
import { spyRulesOf } from '../mocks/spies.js'

/** The automatic mock of a value. With `callsThrough`, each spy calls the function that it stands for. */
export function automock(value: unknown, flavour: Flavour, callsThrough = false): unknown {
  /** Each spy, with the symbols that it has had from the start. */
  const spies = new Map<object, symbol[]>()
  const options = {
    type: callsThrough ? 'autospy' : 'automock',
    globalConstructors: { Object, Function, RegExp, Array, Map },
    createMockInstance(given: never) {
      const spy = createAutomaticSpy(given, spyRulesOf(flavour))
      spies.set(spy, Object.getOwnPropertySymbols(spy))
      return spy
    },
  }
  const mock = mockObject(options as never, { value }).value
  // Jest copies no symbols, so `promisify` of a mocked `exec` calls the mock.
  for (const [spy, own] of behaviourOf(flavour).automocksApart ? spies : [])
    for (const key of Object.getOwnPropertySymbols(spy))
      if (!own.includes(key)) Reflect.deleteProperty(spy, key)
  return mock
}
