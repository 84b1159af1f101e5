// What `tapwright/jest` exports, which is also what `tapwright/jest/register` makes global. It follows Jest.
import { libraryOf } from './library.js'
import type { JestDescribe, JestExpect, JestHook, JestTest, Mocker } from './types.js'

export { assertType, expectTypeOf } from './library.js'
export { onTestFailed, onTestFinished } from './tests/context.js'

const library = libraryOf('jest')

/**
 * Declares a group of tests.
 *
 * @example
 * describe('a stack', () => {
 *   it('starts empty', () => expect([]).toHaveLength(0))
 * })
 */
export const describe: JestDescribe = library.describe

/**
 * Declares a test. A function that has a parameter gets `done`, and a number after it is the time limit.
 *
 * @example
 * test.each([[1, 2, 3]])('%i + %i is %i', (a, b, sum) => expect(a + b).toBe(sum))
 */
export const test: JestTest = library.test

/**
 * Another name for `test`.
 *
 * @example
 * it('starts empty', () => expect(stack).toHaveLength(0))
 */
export const it: JestTest = test

/**
 * Another name for `it.only`.
 *
 * @example
 * fit('adds', () => expect(1 + 1).toBe(2))
 */
export const fit: JestTest = test.only

/**
 * Another name for `it.skip`.
 *
 * @example
 * xit('adds', () => expect(1 + 1).toBe(2))
 */
export const xit: JestTest = test.skip

/**
 * Another name for `test.skip`.
 *
 * @example
 * xtest('adds', () => expect(1 + 1).toBe(2))
 */
export const xtest: JestTest = xit

/**
 * Another name for `describe.only`.
 *
 * @example
 * fdescribe('sums', () => it('adds', () => expect(1 + 1).toBe(2)))
 */
export const fdescribe: JestDescribe = describe.only

/**
 * Another name for `describe.skip`.
 *
 * @example
 * xdescribe('sums', () => it('adds', () => expect(1 + 1).toBe(2)))
 */
export const xdescribe: JestDescribe = describe.skip

/**
 * Runs a function once, before the first test of the group or the file.
 *
 * @example
 * beforeAll((done) => void server.listen(0, done))
 */
export const beforeAll: JestHook = library.beforeAll

/**
 * Runs a function once, after the last test of the group or the file.
 *
 * @example
 * afterAll(() => database.close())
 */
export const afterAll: JestHook = library.afterAll

/**
 * Runs a function before each test. It may return its clean-up.
 *
 * @example
 * beforeEach(() => {
 *   cache.set('a', 1)
 *   return () => cache.clear()
 * })
 */
export const beforeEach: JestHook = library.beforeEach

/**
 * Runs a function after each test. Those of inner groups run first.
 *
 * @example
 * afterEach(() => jest.restoreAllMocks())
 */
export const afterEach: JestHook = library.afterEach

/**
 * Checks a value by Jest's rules. A second argument is a message for the failure.
 *
 * @example
 * expect({ id: 1, note: undefined }, 'the saved row').toEqual({ id: 1 })
 */
export const expect: JestExpect = library.expect

/**
 * Spies, fake timers and stubs. They stay until they are restored, or the file ends.
 *
 * @example
 * jest.spyOn(Math, 'random').mockReturnValue(0.5)
 */
export const jest: Mocker = library.mocker

/**
 * Another name for `jest`.
 *
 * @example
 * vi.stubEnv('STAGE', 'production')
 */
export const vi: Mocker = jest
