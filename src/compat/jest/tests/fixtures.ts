// The fixtures of Vitest's `test.extend`. A test or a hook gets those that it names in an object pattern, and what they name.

import { misuse, need } from '../../../core/matchers.js'
import { type Callable, type Group, promised, type Step, type Task, theRun } from '../../../core/run.js'
import { isObject, isPlain, loadLexer, sourceOf } from '../../../core/values.js'
import { dialect } from '../flavour.js'
import { addGroupCleanUp, stateOf, type TestFixture, type TestFixtures, USUAL_LIMIT } from './state.js'

/** From the narrowest to the widest. */
const SCOPES = ['test', 'file', 'worker']

/** For each `test` function, its fixtures in the groups that have overridden some. */
const overrides = new WeakMap<TestFixtures, WeakMap<Group, TestFixtures>>()

/** The values that have been set up for each test, and for each file. */
const values = new WeakMap<object, Map<TestFixture, unknown>>()

const isOptions = (value: unknown): value is Record<string, unknown> =>
  isPlain(value) && ['auto', 'scope', 'injected'].some((key) => key in value)

/** The keys of the object patterns among a function's parameters. */
function namedBy(fn: unknown): string[] {
  if (typeof fn !== 'function') return []
  const patterns = loadLexer()
    .partsOfFunction(sourceOf(fn))
    .parameters.filter(([first]) => first?.value === '{')
  return patterns.flatMap((tokens) =>
    tokens
      .filter(({ depth }, index) => depth === 2 && ['{', ','].includes(tokens[index - 1]?.value as string))
      .map(({ type, value }) => (type === 'StringLiteral' ? value.slice(1, -1) : value)),
  )
}

/** A function that returns its value, and has `onCleanup`, as one that calls `use`. */
const usingResult = (build: Callable) => async (context: object, use: Callable) => {
  const cleanUps: Callable[] = []
  await use(await build(context, { onCleanup: (cleanUp: Callable) => void cleanUps.unshift(cleanUp) }))
  for (const cleanUp of cleanUps) await cleanUp()
}

/** Adds what `test.extend` was given: an object of fixtures by name, or `name, options?, value`. */
export function addFixtures(known: TestFixtures, [first, ...rest]: unknown[]): TestFixtures {
  const fixtures = { ...known }
  const add = (name: string, given: unknown, options: Record<string, unknown>, value = given): void => {
    const base = known[name]
    const { auto = base?.auto ?? false, scope = base?.scope ?? 'test', injected } = options
    need(
      SCOPES.includes(scope as string),
      `the fixture ${name}`,
      `one of the scopes ${SCOPES.join(', ')}`,
      scope,
    )
    const provided = injected ? dialect.provided?.[name] : undefined
    fixtures[name] = {
      value: provided ?? value,
      auto: auto === true,
      scope: String(scope),
      needs: namedBy(given),
      base,
    }
  }
  if (typeof first === 'string') {
    const [options, given] = rest.length > 1 ? rest : [{}, ...rest]
    add(first, given, Object(options), typeof given === 'function' ? usingResult(given as Callable) : given)
    return fixtures
  }
  need(isObject(first), 'test.extend', 'an object of fixtures by name', first)
  for (const [name, given] of Object.entries(first)) {
    if (Array.isArray(given) && isOptions(given[1])) add(name, given[0], given[1])
    else add(name, given, {})
  }
  return fixtures
}

function fixturesIn(fixtures: TestFixtures, group: Group | undefined): TestFixtures {
  if (!group) return fixtures
  return overrides.get(fixtures)?.get(group) ?? fixturesIn(fixtures, group.parent)
}

/** `test.override`, which replaces fixtures for the tests of the current group. */
export function overrideFixtures(fixtures: TestFixtures, args: unknown[]): void {
  const { group } = theRun()
  const replaced = addFixtures(fixturesIn(fixtures, group), args)
  if (group === group.top) Object.assign(fixtures, replaced)
  else overrides.set(fixtures, (overrides.get(fixtures) ?? new WeakMap()).set(group, replaced))
}

/** Runs a fixture's function up to its call of `use`. `keep` gets the step that runs the rest of it. */
function start(
  name: string,
  setUp: Callable,
  context: object,
  keep: (rest: Step) => void,
): Promise<{ value: unknown }> {
  return promised((resolve) => {
    const use = (value: unknown): Promise<void> =>
      promised((finish) => {
        const body = (): unknown => {
          finish()
          return whole
        }
        keep({ body, site: undefined, limit: 2 * USUAL_LIMIT })
        resolve({ value })
      })
    const whole = (async () => setUp(context, use))()
    const refuse = (): Promise<never> => Promise.reject(misuse(`the fixture ${name} never called use(value)`))
    const ended = whole.then(refuse)
    // Once `use` has been called, this changes nothing.
    ended.catch(() => resolve(ended))
  })
}

/** Sets up the fixtures that `fn` needs, unless that has been done, and puts them on `context`. */
export async function setUpFixtures(
  declared: TestFixtures,
  fn: unknown,
  context: object,
  task: Task,
): Promise<void> {
  const fixtures = fixturesIn(declared, task.group)
  const { top } = task.group

  async function provide(
    name: string,
    fixture: TestFixture | undefined,
    users: TestFixture[],
  ): Promise<void> {
    if (!fixture) return
    if (users.includes(fixture)) throw misuse(`the fixture ${name} depends on itself`)
    const neededFor = users.at(-1)?.scope ?? (task.isTest ? 'test' : 'file')
    if (SCOPES.indexOf(fixture.scope) < SCOPES.indexOf(neededFor))
      throw misuse(
        `the fixture ${name} ends with each ${fixture.scope}, so what lasts for a ${neededFor} cannot use it`,
      )
    const isForTest = fixture.scope === 'test'
    const ready = values.get(isForTest ? task : top) ?? new Map<TestFixture, unknown>()
    values.set(isForTest ? task : top, ready)
    for (const other of fixture.needs)
      await provide(other, other === name ? fixture.base : fixtures[other], [...users, fixture])
    if (!ready.has(fixture)) {
      const keep = (rest: Step): unknown =>
        isForTest ? stateOf(task).fixtureEnds.push(rest) : addGroupCleanUp(top, rest, true)
      const { value } =
        typeof fixture.value === 'function'
          ? await start(name, fixture.value as Callable, context, keep)
          : fixture
      ready.set(fixture, value)
    }
    // The context is a function, whose own `name` and `length` cannot be assigned.
    Object.defineProperty(context, name, {
      value: ready.get(fixture),
      enumerable: true,
      writable: true,
      configurable: true,
    })
  }

  const wanted = namedBy(fn)
  const takesWholeContext = wanted.length === 0 && Object(fn).length > 0
  for (const [name, fixture] of Object.entries(fixtures)) {
    const isOffered = fixture.auto || (takesWholeContext && typeof fixture.value !== 'function')
    if (wanted.includes(name) || (isOffered && (task.isTest || fixture.scope !== 'test')))
      await provide(name, fixture, [])
  }
}
