// Finds the tests that pass without having checked what their author meant.
import { type CheckRecord, expectHooks, type OpenExpect, wasHandled } from '../expect/hooks.js'
import { host } from '../host.js'
import { currentFile, currentRunState, currentTest } from '../run/current.js'
import type { Audit, FileState } from '../run/file.js'
import type { Failure } from '../run/results.js'
import type { TaskState } from '../run/task.js'
import { framesOf, type Site } from '../sites.js'
import { sourceOf } from '../values/kinds.js'
import { countOf } from '../values/print.js'
import { loadLexer } from '../values/private-state.js'

const NO_CHECK =
  'this test checked nothing. Call expect(...) or t(...) in it, and see that its loops run; a returned value ' +
  'is ignored. If it is enough that nothing throws, write expect.assertions(0).'

/** The assertion libraries whose checks cannot be counted. */
const OTHER_ASSERTIONS = ['assert', 'assert/strict', 'node:assert', 'node:assert/strict', 'chai']
/** The functions of those libraries that catch a failure on purpose. */
const CATCHERS = ['throw', 'throws', 'rejects']

/** fast-check and its adapters. Its `assert` throws if a property does not hold, and cannot be counted either. */
const FAST_CHECK = ['fast-check', '@fast-check/jest', '@fast-check/vitest']

/** Words that come before a bracket, and are no helper of a test. */
const NO_HELPERS = ['expect', 't', 'if', 'for', 'while', 'switch', 'catch', 'function', 'async']

/** The checks of one test, or with no `task`, those of a file that belong to no test. */
class Checks implements CheckRecord, Audit {
  /** The test's function, if it is known. */
  body: unknown
  private total = 0
  private inBody = 0
  private lastOpen: OpenExpect | undefined
  private failures: { error: Error; site: Site | undefined }[] | undefined
  private wanted: { count: number | undefined; site: Site } | undefined

  constructor(private readonly task?: TaskState) {}

  open(call: OpenExpect): void {
    call.previous = this.lastOpen
    this.lastOpen = call
  }

  count(): void {
    while (this.lastOpen?.finished) this.lastOpen = this.lastOpen.previous
    // A server that a hook has started checks on behalf of the test that is running.
    const run = this.task ? undefined : currentRunState()
    const test = this.task ?? (run?.task?.isTest && !run.origin?.isTest ? run.task : undefined)
    if (!test) return
    const checks = checksOf(test)
    checks.total++
    if (test.phase === 'body' || test.phase === 'teardown') checks.inBody++
  }

  noteFailure(error: Error, site: Site | undefined): void {
    this.failures ??= []
    this.failures.push({ error, site })
  }

  /** A check that fails and later passes is being retried, as by the `waitFor` of any library. */
  notePass(site: Site | undefined): void {
    const place = this.failures?.length && placeOf(site)
    if (place) this.failures = this.failures?.filter((failure) => placeOf(failure.site) !== place)
  }

  mark(): (alsoOpen?: boolean) => void {
    const { lastOpen } = this
    const earlier = this.failures?.slice()
    return (alsoOpen) => {
      this.failures = earlier && this.failures?.filter((failure) => earlier.includes(failure))
      if (alsoOpen) this.lastOpen = lastOpen
    }
  }

  demand(count: number | undefined, site: Site): boolean {
    this.wanted = { count, site }
    return this.task !== undefined
  }

  problem(file: FileState, needsCheck: boolean): Failure | undefined {
    return this.unfinished() ?? this.miscounted() ?? this.swallowed(file) ?? this.unchecked(file, needsCheck)
  }

  private unfinished(): Failure | undefined {
    let first: OpenExpect | undefined
    for (let call = this.lastOpen; call; call = call.previous) if (!call.finished) first = call
    return first && { message: first.explain(), site: first.site }
  }

  private miscounted(): Failure | undefined {
    const { wanted, total } = this
    if (!wanted || !this.task || (wanted.count === undefined ? total > 0 : total === wanted.count))
      return undefined
    const count = wanted.count === undefined ? 'at least one assertion' : countOf(wanted.count, 'assertion')
    return { message: `expected ${count}, but the test made ${total}`, site: wanted.site }
  }

  private swallowed(file: FileState): Failure | undefined {
    const failure = this.failures?.find(({ error }) => !wasHandled(error))
    if (!failure) return undefined
    if (callsBesideOtherLibrary(file)?.some((name) => CATCHERS.includes(name))) return undefined
    const message =
      `a failed check was swallowed by a catch: ${failure.error.message}. Move the check out of the try, ` +
      'or write expect(fn).toThrow() or await expect(promise).rejects.toThrow().'
    return { message, site: failure.site }
  }

  private unchecked(file: FileState, needsCheck: boolean): Failure | undefined {
    if (!needsCheck || this.inBody > 0 || this.wanted || this.task?.points) return undefined
    return callsBesideOtherLibrary(file) || mayRunProperty(file, this.body)
      ? undefined
      : { message: NO_CHECK }
  }
}

function placeOf(site: Site | undefined): string | undefined {
  const [frame] = framesOf(site)
  return frame && `${frame.file}:${frame.line}:${frame.column}`
}

/** The names that a file calls, if it imports another assertion library. */
function callsBesideOtherLibrary({ path }: FileState): string[] | undefined {
  const outline = path === undefined ? undefined : host.outlineOf?.(path)
  return outline?.imports.some((name) => OTHER_ASSERTIONS.includes(name)) ? outline.calls : undefined
}

/** Whether a test in a file that imports fast-check calls `assert`, or a function by its name, which may do so. */
function mayRunProperty({ path }: FileState, body: unknown): boolean {
  const outline = path === undefined ? undefined : host.outlineOf?.(path)
  if (!outline?.imports.some((name) => FAST_CHECK.includes(name))) return false
  if (body === undefined) return true
  const tokens = [...loadLexer().partsOfFunction(sourceOf(body)).body]
  return tokens.some(({ type, value }, index) => {
    // Compiled to CommonJS, the call of an import is `(0, module.name)(...)`.
    if (value === 'assert' || (value === ')' && tokens[index + 1]?.value === '(')) return true
    const isCall =
      type === 'IdentifierName' && tokens[index + 1]?.value === '(' && tokens[index - 1]?.value !== '.'
    return isCall && !NO_HELPERS.includes(value)
  })
}

function checksOf(task: TaskState): Checks {
  task.audit ??= new Checks(task)
  return task.audit as Checks
}

function currentChecks(): Checks {
  const task = currentRunState()?.origin
  if (task?.isTest && !task.ended) return checksOf(task)
  const file = currentFile()
  file.audit ??= new Checks()
  return file.audit as Checks
}

/** Counts a check that is no `expect` for the running test. */
export function countCheck(): void {
  currentChecks().count()
}

/** Has `--strict-checks` fail the running test unless it makes a check. Its body calls this first. */
export function requireCheck(body?: unknown): void {
  const run = currentRunState()
  if (!run?.settings.strictChecks || !run.origin) return
  checksOf(run.origin).body = body
  run.origin.needsCheck = true
}

expectHooks.record = currentChecks
expectHooks.isStrict = () => currentRunState()?.settings.strictChecks === true
expectHooks.currentTest = () => {
  const test = currentTest()
  return test && { name: test.names.join(' '), file: test.file }
}
