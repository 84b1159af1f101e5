// A browser has no AsyncLocalStorage, so which test or group the running code belongs to is worked out from three
// sources. A timer remembers who started it. After an `await`, the stack names the functions that wait for the
// running one, and each step's promise is awaited by a function with a name of its own. Failing both, the code
// belongs to the task that the queue is at.
import { type AsyncContext, shared } from '../../core/host.js'
import { currentRunState, type GroupState, type TaskState } from '../../core/session.js'
import { captureStack } from '../stacks.js'

/** Whom code belongs to. `null` is the top level of the file. */
export type Owner = TaskState | GroupState | null

const WAITER = /tapwrightWaiter\d+/
const WHOLE_STACK = 200
/** Only V8 has the waiting functions in every stack. */
const HAS_ASYNC_STACKS = /^\s+at /m.test(new Error().stack ?? '')

/** The owner of the step that the queue is at. The body of a `describe` belongs to its group. */
function runningOwner(): Owner {
  const task = currentRunState()?.task
  return task && task === task.group.opening ? task.group : (task ?? null)
}

class OwnerContext implements AsyncContext<Owner> {
  /** Called before each step, timer or declaration runs. */
  onRun: (() => void) | undefined
  /** The owner of the last bound callback, unless that has returned. */
  private thrower: Owner | undefined
  private current: Owner | undefined
  private readonly waiters = new Map<string, Owner>()
  private count = 0

  /** Whether the running code was called, without a pause, by a step or a timer. */
  get isDirect(): boolean {
    return this.current !== undefined
  }

  /** The owner of a declaration. One that is made after a top-level `await` is no part of the running test. */
  get declarer(): Owner {
    if (this.current !== undefined) return this.current
    return HAS_ASYNC_STACKS ? (this.waiter() ?? null) : runningOwner()
  }

  getStore(): TaskState | GroupState | undefined {
    if (this.current !== undefined) return this.current ?? undefined
    const running = runningOwner()
    // A stack is slow to read, and mostly there is no other candidate.
    const isInDoubt = [...this.waiters.values()].some((owner) => owner !== running)
    return (isInDoubt ? this.waiter() : undefined) ?? running ?? undefined
  }

  run<Args extends unknown[], Result>(owner: Owner, fn: (...args: Args) => Result, ...args: Args): Result {
    this.onRun?.()
    const outer = this.current
    this.current = owner
    try {
      return fn(...args)
    } finally {
      this.current = outer
    }
  }

  /** A function that calls `callback` for `owner`, which by default is the owner of the running code. */
  bind<Args extends unknown[]>(
    callback: (...args: Args) => unknown,
    owner: Owner = this.getStore() ?? null,
  ): (...args: Args) => void {
    return (...args) => {
      // Not caught and thrown again, or the developer tools would stop here and not at the error.
      this.thrower = owner
      this.run(owner, callback, ...args)
      this.thrower = undefined
    }
  }

  /** The owner of the code whose error the browser is reporting, after that code has ended. */
  takeThrower(): Owner {
    const { thrower = this.getStore() ?? null } = this
    this.thrower = undefined
    return thrower
  }

  /** Has all the code that `promise` waits for count as the present owner's. */
  follow(promise: Promise<unknown>): void {
    const name = `tapwrightWaiter${this.count++}`
    this.waiters.set(name, this.getStore() ?? null)
    const wait = async (): Promise<void> => {
      await promise
      this.waiters.delete(name)
    }
    void Object.defineProperty(wait, 'name', { value: name })()
  }

  private waiter(): Owner | undefined {
    if (this.waiters.size === 0) return undefined
    const { stack } = captureStack(this.waiter, WHOLE_STACK)
    return this.waiters.get(WAITER.exec(String(stack))?.[0] ?? '')
  }
}

/** The one context of this page. */
export const context = shared('browser context', () => new OwnerContext())
