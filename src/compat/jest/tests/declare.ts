// `test` and `describe`.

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
import { isThenable } from '../../../core/values.js'
import { formerNames } from '../../../features/snapshots/names.js'
import { behaviourByFlag, behaviourOf } from '../differences.js'
import { dialect, missing } from '../flavour.js'
import { collectGroup } from './collect.js'
import { type Conventions, callFunction, isSkip, loadFixtures, type MakeDone, runStep } from './context.js'
import { createHook, hooked } from './hooks.js'
import { limitReader, withinLimit } from './limits.js'
import { chainable, type Written } from './modifiers.js'
import { watchTest } from './points.js'
import { faultInResult, refuse } from './refusals.js'
import { failSoftly, stateOf, USUAL_LIMIT } from './state.js'

const HOOKS = ['beforeAll', 'afterAll', 'beforeEach', 'afterEach'] as const

/** The time limits that groups have set for their tests. */
const groupLimits = new WeakMap<Group, number | undefined>()

/** The groups in which a test or a group has been declared. */
const filled = new WeakSet<Group>()
const skipped = new WeakSet<Group>()

const limitIn = (group: Group | undefined): number | undefined =>
  group && (groupLimits.get(group) ?? limitIn(group.parent))

/** Has the count that `expect.assertions` asks for judged when the test's function has ended well. */
function thenJudgeCount(task: Task, result: unknown): unknown {
  const state = stateOf(task)
  const judge = (): void => {
    const failure = state.judgeCount?.()
    if (failure) failSoftly(state, failure)
  }
  return isThenable(result) ? Promise.resolve(result).then(judge) : judge()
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
  state.failedAsMeant = true
  failures.forEach(markHandled)
  forgetChecks?.(true)
  task.waiveCheck()
}

function declareTest(written: Written, conventions: Conventions): void {
  const { name, site, fn, only, timeout, fails, row, fixtures, formerName } = written
  const { group } = theRun()
  const limitOfTest = limitReader(
    () => timeout ?? limitIn(group) ?? currentFile().timeout ?? dialect.testTimeout ?? USUAL_LIMIT,
  )
  const onStart = (task: Task): void => {
    Object.assign(stateOf(task), { isOwn: true, fixtures, limit: limitOfTest })
    formerNames.set(task, formerName)
    watchTest(task)
  }
  const body = (task: Task): unknown => {
    checkBody(fn, 'test(name, fn)')
    const limit = limitOfTest()
    task.setLimit(limit, "the test's last argument or with testTimeout")
    requireCheck()
    const call = (makeDone?: MakeDone): unknown => {
      const result = withinLimit(limit, task, () =>
        callFunction({ fn, row, fixtures, makeDone }, task, conventions),
      )
      return behaviourByFlag()?.countsChecksBeforeHooks ? thenJudgeCount(task, result) : result
    }
    return runStep(task, fails ? () => expectFailure(task, call) : call)
  }
  filled.add(group)
  const skip = written.skip ?? (fn === undefined ? TODO : undefined)
  void theRun().declare({ kind: 'test', name, site, skip, only, limit: 0, onStart, body })
}

/** Calls the function of a `describe`, and reports what the tool has against the group. */
function fillGroup(group: Group, { name, site, fn }: Written, args: unknown[]): unknown {
  const result = (fn as Callable)(...args)
  const fault = faultInResult(result, 'describe')
  if (fault) refuse(name, fault, site)
  else if (behaviourByFlag()?.checksDeclarations && hooked.has(group) && group.countTests() === 0)
    refuse(`${name} has no test`, `${name} has a hook, but no test: add one, or remove the hook`, site)
  return result
}

function declareGroup(written: Written, { flavour }: Conventions, test: unknown): void {
  const { name, site, fn, skip, only, timeout, row, formerName } = written
  filled.add(theRun().group)
  if (fn === undefined)
    return void theRun().declare({ kind: 'test', name, site, skip: skip ?? TODO, limit: 0, body() {} })
  checkBody(fn, 'describe(name, fn)')
  const body = ({ group }: Task): unknown => {
    if (behaviourByFlag()?.groupsHaveLimits !== false) groupLimits.set(group, timeout)
    formerNames.set(group, formerName)
    if (skip !== undefined || skipped.has(group.parent as Group)) skipped.add(group)
    const { defersGroups, passesContext } = behaviourOf(flavour)
    const args = row?.args ?? (passesContext ? [test] : [])
    const collected = collectGroup(group, () => fillGroup(group, written, args), defersGroups)
    if (!behaviourByFlag()?.refusesEmptyGroups || dialect.mayBeEmpty || skipped.has(group)) return collected
    return Promise.resolve(collected).then(() => {
      if (!filled.has(group))
        refuse(`${name} has no test`, `${name} has no test: add one, or mark it with .todo`, site)
    })
  }
  void theRun().declareGroup({ name, site, skip, only, limit: 0, body })
}

/** The `test` and `describe` of one library. */
export function createDeclarers(conventions: Conventions): { test: unknown; describe: unknown } {
  const { flavour } = conventions
  const describe = chainable(
    'describe',
    flavour,
    (written) => declareGroup(written, conventions, test),
    () => missing('describe.', 'shuffle'),
  )
  const test: unknown = chainable(
    'test',
    flavour,
    (written) => declareTest(written, conventions),
    ({ fixtures }, next) => {
      function override(...args: unknown[]): unknown {
        loadFixtures().overrideFixtures(fixtures ?? {}, args)
        return next({})
      }
      return {
        ...Object.fromEntries(HOOKS.map((kind) => [kind, createHook(kind, conventions, fixtures)])),
        ...missing('test.', 'aroundAll aroundEach'),
        describe,
        override,
        scoped: override,
        extend: (...args: unknown[]) => next({ fixtures: loadFixtures().addFixtures(fixtures ?? {}, args) }),
      }
    },
  )
  return { test, describe }
}
