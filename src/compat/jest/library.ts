// Puts together what Jest or Vitest exports.
import '../../hosts/node/index.js'
import '../../features/api.js'
import { host } from '../../core/host.js'
import { activeTask } from '../../core/run.js'
import { createExpect } from './expect/expect.js'
import type { Flavour } from './flavour.js'
import { createMocker } from './mocks/mocker.js'
import { createDeclarers } from './tests/declare.js'
import { createHook } from './tests/hooks.js'
import type { JestDescribe, JestExpect, JestHook, JestTest, Mocker } from './types.js'

/** The parts that differ between the two libraries. */
export interface JestLibrary extends Record<'beforeAll' | 'afterAll' | 'beforeEach' | 'afterEach', JestHook> {
  describe: JestDescribe
  test: JestTest
  expect: JestExpect
  mocker: Mocker
}

const libraries: Partial<Record<Flavour, JestLibrary>> = {}

/** The functions of one library, which are made on first use. */
export function libraryOf(flavour: Flavour): JestLibrary {
  if (libraries[flavour]) return libraries[flavour]
  const conventions = { flavour, expect: createExpect(flavour) }
  libraries[flavour] = {
    ...(createDeclarers(conventions) as Pick<JestLibrary, 'test' | 'describe'>),
    beforeAll: createHook('beforeAll', conventions),
    afterAll: createHook('afterAll', conventions),
    beforeEach: createHook('beforeEach', conventions),
    afterEach: createHook('afterEach', conventions),
    expect: conventions.expect,
    mocker: createMocker(flavour),
  }
  return libraries[flavour]
}

/**
 * Checks a type when the file is compiled by tsc. At run time it checks nothing.
 *
 * @example
 * expectTypeOf(parse('1')).toEqualTypeOf<number>()
 */
export const expectTypeOf = ((value: unknown) => {
  activeTask()?.waiveCheck()
  const library: typeof import('expect-type') = host.load(() => require('expect-type'))
  return library.expectTypeOf(value)
}) as typeof import('expect-type').expectTypeOf

/**
 * Has tsc check that a value is of a type. At run time it checks nothing.
 *
 * @example
 * assertType<number>(parse('1'))
 */
export function assertType<Type>(_value: Type): void {
  activeTask()?.waiveCheck()
}
