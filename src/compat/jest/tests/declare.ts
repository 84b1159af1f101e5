// `test` and `describe`.

import { host } from '../../../core/host.js'
import { expectHooks, isMisuse, markHandled } from '../../../core/matchers.js'
import {
  type Callable,
  checkBody,
  currentFile,
  type Group,
  requireCheck,
  type Task,
  TODO,
  theRun,
} from '../../../core/run.js'
import { dialect, missing } from '../flavour.js'
import { collectGroup } from './collect.js'
import { allowingSkip, type Conventions, contextOf, isSkip, lastArguments, USUAL_LIMIT } from './context.js'
import { withinLimit } from './limits.js'
import { chainable, type Written } from './modifiers.js'
import { stateOf } from './state.js'

type MakeDone = Parameters<typeof lastArguments>[4]

/** The time limits that groups have set for their tests. */
const groupLimits = new WeakMap<Group, number | undefined>()

/** The groups in which a test or a group has been declared. */
const filled = new WeakSet<Group>()
const skipped = new WeakSet<Group>()

const limitIn = (group: Group | undefined): number | undefined =>
  group && (groupLimits.get(group) ?? limitIn(group.parent))

const loadFixtures = (): typeof import('./fixtures.js') => host.load(() => require('./fixtures.js'))

function callBody(written: Written, task: Task, conventions: Conventions, makeDone?: MakeDone): unknown {
  const { row, fixtures } = written
  const fn = written.fn as Callable
  const args = row?.args ?? []
  if (row?.from === 'each' && conventions.flavour === 'vitest') return fn(...args)
  if (!fixtures && row?.from !== 'for')
    return fn.call(stateOf(task).self, ...args, ...lastArguments(fn, args, task, conventions, makeDone))
  const context = contextOf(task, conventions)
  if (!fixtures) return fn(...args, context)
  return loadFixtures()
    .setUpFixtures(fixtures, fn, context, task)
    .then(() => fn(...args, context))
}

/** Runs a test that must fail. A wrong call, or a feature that is missing, is not the failure that was meant. */
async function expectFailure(task: Task, call: (makeDone: MakeDone) => unknown): Promise<void> {
  const state = stateOf(task)
  const failures: unknown[] = []
  const forgetChecks = expectHooks.record()?.mark()
  let called: Promise<void> | undefined
  const makeDone: MakeDone = () => {
    let done: (error?: unknown) => void = () => {}
    called = new Promise((resolve, reject) => {
      done = (error) => (error ? reject(error) : resolve())
    })
    task.explainWait('done() was never called')
    return done
  }
  state.softFailures = failures
  task.expectsFailure = true
  try {
    await Promise.all([call(makeDone), called])
  } catch (error) {
    if (isMisuse(error) || isSkip(error)) throw error
    failures.push(error)
  } finally {
    state.softFailures = undefined
  }
  if (failures.length === 0) return task.fail({ message: 'this test is marked as failing, but it passed' })
  failures.forEach(markHandled)
  forgetChecks?.(true)
  task.waiveCheck()
}

function declareTest(written: Written, conventions: Conventions): void {
  const { name, site, fn, only, timeout, fails } = written
  const body = (task: Task): unknown => {
    checkBody(fn, 'test(name, fn)')
    // A file may set its limit after it has declared its tests, or in a hook.
    const limit =
      timeout ?? limitIn(task.group) ?? currentFile().timeout ?? dialect.testTimeout ?? USUAL_LIMIT
    task.setLimit(limit, "the test's last argument or with testTimeout")
    requireCheck()
    const call = (makeDone?: MakeDone): unknown =>
      withinLimit(limit, task, () => callBody(written, task, conventions, makeDone))
    return allowingSkip(fails ? () => expectFailure(task, call) : call)
  }
  filled.add(theRun().group)
  const skip = written.skip ?? (fn === undefined ? TODO : undefined)
  void theRun().declare({ kind: 'test', name, site, skip, only, limit: 0, body })
}

function declareGroup(written: Written, { flavour }: Conventions, test: unknown): void {
  const { name, site, fn, skip, only, timeout, row } = written
  filled.add(theRun().group)
  if (fn === undefined)
    return void theRun().declare({ kind: 'test', name, site, skip: skip ?? TODO, limit: 0, body() {} })
  checkBody(fn, 'describe(name, fn)')
  const body = ({ group }: Task): unknown => {
    groupLimits.set(group, timeout)
    if (skip !== undefined || skipped.has(group.parent as Group)) skipped.add(group)
    const collected = collectGroup(
      group,
      () => fn(...(row?.args ?? (flavour === 'vitest' ? [test] : []))),
      flavour === 'vitest',
    )
    if (dialect.flavour !== 'vitest' || dialect.mayBeEmpty || skipped.has(group)) return collected
    return Promise.resolve(collected).then(() => {
      if (!filled.has(group))
        theRun().fail(`${name} has no test`, {
          message: `${name} has no test: add one, or mark it with .todo`,
          site,
        })
    })
  }
  void theRun().declareGroup({ name, site, skip, only, limit: 0, body })
}

/** The `test` and `describe` of one library. */
export function createDeclarers(conventions: Conventions): { test: unknown; describe: unknown } {
  const { flavour } = conventions
  const test: unknown = chainable(
    flavour,
    (written) => declareTest(written, conventions),
    ({ fixtures = {} }, next) => ({
      ...missing('test.', 'scoped override'),
      extend: (definitions: unknown) => next({ fixtures: loadFixtures().addFixtures(fixtures, definitions) }),
    }),
  )
  const describe = chainable(
    flavour,
    (written) => declareGroup(written, conventions, test),
    () => missing('describe.', 'shuffle'),
  )
  return { test, describe }
}
