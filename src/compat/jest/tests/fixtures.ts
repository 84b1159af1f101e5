// The fixtures of Vitest's `test.extend`. A test gets those that it names in an object pattern, and what they name.

import { misuse, need } from '../../../core/matchers.js'
import { type Callable, promised, type Task } from '../../../core/run.js'
import { isObject, isPlain, loadLexer, sourceOf } from '../../../core/values.js'
import { unsupported } from '../flavour.js'
import { USUAL_LIMIT } from './context.js'
import { stateOf } from './state.js'

/** One fixture: a value, or a function that sets it up. */
export interface TestFixture {
  value: unknown
  /** Whether every test gets it, named or not. */
  auto: boolean
  /** The fixture of this name that it has replaced, which it may build on. */
  base: TestFixture | undefined
}

/** The fixtures of a `test` function, by name. */
export type TestFixtures = Record<string, TestFixture>

/** Adds the definitions that `test.extend` was given. */
export function addFixtures(known: TestFixtures, definitions: unknown): TestFixtures {
  need(isObject(definitions), 'test.extend', 'an object of fixtures by name', definitions)
  const fixtures = { ...known }
  for (const [name, given] of Object.entries(definitions)) {
    const options = Array.isArray(given) && isPlain(given[1]) ? given[1] : {}
    const hasOptions = ['auto', 'scope', 'injected'].some((key) => key in options)
    if ((options.scope ?? 'test') !== 'test')
      throw unsupported(`the fixture scope '${options.scope}'`, 'set that value up in beforeAll')
    const value = hasOptions ? (given as unknown[])[0] : given
    fixtures[name] = { value, auto: options.auto === true, base: known[name] }
  }
  return fixtures
}

/** The keys of the object patterns among a function's parameters. */
function namedBy(fn: unknown): string[] {
  const patterns = loadLexer()
    .partsOfFunction(sourceOf(fn))
    .parameters.filter(([first]) => first?.value === '{')
  return patterns.flatMap((tokens) =>
    tokens
      .filter(({ depth }, index) => depth === 2 && ['{', ','].includes(tokens[index - 1]?.value as string))
      .map(({ type, value }) => (type === 'StringLiteral' ? value.slice(1, -1) : value)),
  )
}

/** Runs a fixture's function up to its call of `use`. The rest of it runs when the test is over. */
function start(name: string, setUp: Callable, context: object, task: Task): Promise<{ value: unknown }> {
  return promised((resolve) => {
    const use = (value: unknown): Promise<void> =>
      promised((finish) => {
        const body = (): unknown => {
          finish()
          return whole
        }
        stateOf(task).cleanUps.push({ body, site: task.site, limit: 2 * USUAL_LIMIT })
        resolve({ value })
      })
    const whole = (async () => setUp(context, use))()
    const refuse = (): Promise<never> => Promise.reject(misuse(`the fixture ${name} never called use(value)`))
    const ended = whole.then(refuse)
    // Once `use` has been called, this changes nothing.
    ended.catch(() => resolve(ended))
  })
}

/** Sets up the fixtures that `fn` needs, and puts them on `context`. */
export async function setUpFixtures(
  fixtures: TestFixtures,
  fn: unknown,
  context: Record<string, unknown>,
  task: Task,
): Promise<void> {
  const ready = new Set<TestFixture>()
  const provide = async (
    name: string,
    fixture: TestFixture | undefined,
    path: TestFixture[],
  ): Promise<void> => {
    if (!fixture || ready.has(fixture)) return
    if (path.includes(fixture)) throw misuse(`the fixture ${name} depends on itself`)
    let { value } = fixture
    if (typeof value === 'function') {
      for (const other of namedBy(value))
        await provide(other, other === name ? fixture.base : fixtures[other], [...path, fixture])
      value = (await start(name, value as Callable, context, task)).value
    }
    // The context is a function, whose own `name` and `length` cannot be assigned.
    Object.defineProperty(context, name, { value, enumerable: true, writable: true, configurable: true })
    ready.add(fixture)
  }
  const wanted = namedBy(fn)
  for (const [name, fixture] of Object.entries(fixtures)) {
    const isWanted = fixture.auto || wanted.includes(name) || typeof fixture.value !== 'function'
    if (isWanted) await provide(name, fixture, [])
  }
}
