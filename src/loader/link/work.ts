// Loading is written once, as generators that yield only what must be waited for. `require` runs one to its end at
// once, and `import` waits where it has to.

/** Work that gives a value. It is sent the result of each promise that it yields. */
// biome-ignore lint/suspicious/noExplicitAny: each promise has a type of its own
export type Work<Value = unknown> = Generator<PromiseLike<unknown>, Value, any>

/** The work of giving a value that is there already. */
// biome-ignore lint/correctness/useYield: there is nothing to wait for
export function* given<Value>(value: Value): Work<Value> {
  return value
}

/** Does work that yields nothing. If it does yield, `refuse` gives the error that it meets there. */
export function doAtOnce<Value>(work: Work<Value>, refuse: () => Error): Value {
  let step = work.next()
  while (!step.done) step = work.throw(refuse())
  return step.value
}

/** Does work, and waits for what it yields. The value is wrapped, since exports may have a `then`. */
export async function doInTime<Value>(work: Work<Value>): Promise<{ value: Value }> {
  for (let step = work.next(); ; ) {
    if (step.done) return { value: step.value }
    const resume = await step.value.then(
      (value) => () => work.next(value),
      (error) => () => work.throw(error),
    )
    step = resume()
  }
}

/** A module that has begun to load and has not ended. */
export class Loading {
  /** The modules that it is waiting for. */
  private readonly waitsFor = new Set<Loading>()
  private readonly listeners: ((failure?: { error: unknown }) => void)[] = []

  /** Whether it waits for `other`, directly or not. If `other` waited for it in turn, neither would ever end. */
  leadsTo(other: Loading | undefined): boolean {
    const reached = new Set<Loading>([this])
    for (const one of reached) for (const next of one.waitsFor) reached.add(next)
    return reached.has(other as Loading)
  }

  /** Does `work`, and records meanwhile that it waits for `other`. */
  *waitFor(other: Loading, work: Work<void>): Work<void> {
    this.waitsFor.add(other)
    try {
      yield* work
    } finally {
      this.waitsFor.delete(other)
    }
  }

  /** The work of waiting for its end. It throws if the module does. */
  *untilOver(): Work<void> {
    yield new Promise<void>((resolve, reject) =>
      this.listeners.push((failure) => (failure ? reject(failure.error) : resolve())),
    )
  }

  end(failure?: { error: unknown }): void {
    for (const listener of this.listeners.splice(0)) listener(failure)
  }
}
