// Links a graph of ES modules, and runs it in the order that the specification gives. That has one depth-first pass
// which never waits. Ours must sometimes wait, for a mock's factory or for a module that Node loads.
import { ForeignModule } from './foreign.js'
import { type Progress, SourceModule } from './module.js'
import { Loading, type Work } from './work.js'

let asyncCount = 0

const progressOf = (module: SourceModule): Progress => module.progress as Progress

/** The modules whose names could not all be judged before some others had run. */
const unchecked = new WeakSet<SourceModule>()

/**
 * Finds every module that `root` needs, and checks the imported names, so that a fault shows before any code runs.
 * Where a module may replace others, what follows it cannot be known yet. Each is then linked when its turn comes.
 */
function* link(root: SourceModule, isSync: boolean): Work<void> {
  const found = new Set<SourceModule>()
  function* search(module: SourceModule): Work<boolean> {
    if (module.isLinked || module.progress || found.has(module)) return true
    found.add(module)
    unchecked.add(module)
    if (module.started) yield module.started
    module.started = undefined
    if (module.host.callsMocks) return false
    for (const index of module.links.requests.keys()) {
      const next = module.dependency(index)
      if (next instanceof SourceModule ? !(yield* search(next)) : next.source.callsMocks) return false
      if (next instanceof ForeignModule && next.source.isEager) yield* loadEagerly(module, index, isSync)
    }
    return true
  }
  if (!(yield* search(root))) return
  for (const module of [...found].reverse()) if (module.checkNames()) unchecked.delete(module)
  for (const module of found) module.isLinked = true
}

function* loadEagerly(importer: SourceModule, index: number, isSync: boolean): Work<void> {
  try {
    yield* (importer.dependency(index) as ForeignModule).load(isSync)
  } catch (error) {
    throw importer.placed(error, index)
  }
}

/** One depth-first pass over a graph. */
class Evaluation extends Loading {
  private readonly stack: SourceModule[] = []
  private count = 0

  constructor(private readonly isSync: boolean) {
    super()
  }

  *run(root: SourceModule): Work<void> {
    try {
      yield* this.reach(root)
    } catch (error) {
      for (const module of this.stack) {
        progressOf(module).visitor = undefined
        progressOf(module).root = module
        end(module, { error })
      }
      throw error
    } finally {
      this.end()
    }
  }

  /** Has a module be visited, by this pass or by one that is under way. */
  private *reach(module: SourceModule): Work<void> {
    if (!module.progress) yield* link(module, this.isSync)
    if (!module.progress) return yield* this.visit(module)
    const other = module.progress.visitor
    // If the other pass is waiting for this one, the module is taken as it is, like one in a cycle.
    if (other && !this.isSync && !other.leadsTo(this)) yield* this.waitFor(other, other.untilOver())
  }

  private *visit(module: SourceModule): Work<void> {
    const index = this.count++
    const progress: Progress = {
      visitor: this,
      index,
      lowestIndex: index,
      root: undefined,
      asyncOrder: undefined,
      // It counts this visit too, or a dependency that ended meanwhile would start the module.
      pending: 1,
      waiters: [],
      failure: undefined,
      listeners: [],
    }
    module.progress = progress
    this.stack.push(module)
    const { requests, hasAwait, hasHoistedCalls } = module.links
    if (hasHoistedCalls) {
      for (const [at, { isEarly }] of requests.entries()) if (isEarly) yield* this.visitRequest(module, at)
      const step = module.body.next()
      if (hasAwait) yield step as Promise<unknown>
    }
    for (const [at, { isEarly }] of requests.entries()) if (!isEarly) yield* this.visitRequest(module, at)
    if (progress.failure) throw progress.failure.error
    if (unchecked.has(module)) module.checkNames()
    progress.pending--
    if (progress.pending > 0 || hasAwait) progress.asyncOrder = ++asyncCount
    if (progress.pending === 0) hasAwait ? runAsync(module) : module.body.next()
    if (progress.lowestIndex < index) return
    for (const member of this.stack.splice(this.stack.lastIndexOf(module)))
      Object.assign(progressOf(member), { visitor: undefined, root: module })
  }

  private *visitRequest(module: SourceModule, index: number): Work<void> {
    const next = module.dependency(index, true)
    if (next instanceof ForeignModule) return yield* next.load(this.isSync)
    yield* this.reach(next)
    const [own, theirs] = [progressOf(module), progressOf(next)]
    if (theirs.visitor === this) own.lowestIndex = Math.min(own.lowestIndex, theirs.lowestIndex)
    const awaited = progressOf(theirs.root ?? next)
    const failure = theirs.failure ?? awaited.failure
    if (failure) throw failure.error
    if (awaited.asyncOrder === undefined) return
    own.pending++
    awaited.waiters.push(module)
  }
}

function end(module: SourceModule, failure?: { error: unknown }): void {
  const progress = progressOf(module)
  progress.asyncOrder = undefined
  progress.failure ??= failure
  for (const listener of progress.listeners.splice(0)) listener()
}

function runAsync(module: SourceModule): void {
  ;(module.body.next() as Promise<unknown>).then(
    () => succeed(module),
    (error) => fail(module, error),
  )
}

function fail(module: SourceModule, error: unknown): void {
  if (progressOf(module).failure) return
  end(module, { error })
  for (const waiter of progressOf(module).waiters) fail(waiter, error)
}

/** Runs the modules that were waiting only for this one. */
function succeed(module: SourceModule): void {
  if (progressOf(module).failure) return
  end(module)
  const ready: SourceModule[] = []
  const gather = (ended: SourceModule): void => {
    for (const waiter of progressOf(ended).waiters) {
      const progress = progressOf(waiter)
      if (progress.failure || progressOf(progress.root ?? waiter).failure || --progress.pending > 0) continue
      ready.push(waiter)
      if (!waiter.links.hasAwait) gather(waiter)
    }
  }
  gather(module)
  ready.sort((a, b) => (progressOf(a).asyncOrder as number) - (progressOf(b).asyncOrder as number))
  for (const next of ready) {
    if (progressOf(next).failure) continue
    if (next.links.hasAwait) runAsync(next)
    else runAfterWaiting(next)
  }
}

function runAfterWaiting(module: SourceModule): void {
  try {
    module.body.next()
    end(module)
  } catch (error) {
    fail(module, error)
  }
}

/** Runs a module and all that it needs, unless they have run. `waiter` is the loading of whatever asks for it. */
export function* evaluate(module: SourceModule, isSync: boolean, waiter?: Loading): Work<void> {
  const evaluation = new Evaluation(isSync)
  yield* waiter ? waiter.waitFor(evaluation, evaluation.run(module)) : evaluation.run(module)
  const own = progressOf(module)
  const awaited = own.failure ? own : progressOf(own.root ?? module)
  if (awaited.asyncOrder !== undefined) yield new Promise<void>((resolve) => awaited.listeners.push(resolve))
  if (awaited.failure) throw awaited.failure.error
}
