// Tries something again and again, by the real clock.
import { clearTimeout, MAX_DELAY, promised, setTimeout } from './clock.js'

/** What one attempt gives: a value, and whether that ends the waiting. */
export interface PollAttempt<Value> {
  isOver: boolean
  value: Value
}

/** How long and how often to try, in milliseconds. */
interface PollOptions {
  limit: number
  interval?: number
  /** Without this, an attempt that nothing is left to settle is found out at once, and not at the limit. */
  keepsAlive?: boolean
}

/** Without an interval, the pause between two attempts starts short, and doubles up to this many milliseconds. */
const LONGEST_PAUSE = 50

/**
 * Repeats `attempt` until it says that it is over, or the time is up, and gives the last attempt.
 * That is nothing if not even the first has ended. A rejection ends the waiting at once.
 */
export async function poll<Value>(
  attempt: () => Promise<PollAttempt<Value>>,
  { limit, interval, keepsAlive = true }: PollOptions,
): Promise<PollAttempt<Value> | undefined> {
  let last: PollAttempt<Value> | undefined
  let isLate = false
  let stop = (): void => {}
  let pause: ReturnType<typeof setTimeout> | undefined
  const deadline = setTimeout(
    () => {
      isLate = true
      stop()
    },
    Math.min(limit, MAX_DELAY),
  )
  if (!keepsAlive) deadline.unref()
  const unlessLate = <Result>(work: Promise<Result>): Promise<Result | undefined> =>
    promised((resolve) => {
      stop = () => resolve(undefined)
      work.then(resolve, () => resolve(work))
    })
  try {
    for (let count = 1; !isLate; count++) {
      last = (await unlessLate(attempt())) ?? last
      if (last?.isOver || isLate) break
      await unlessLate(
        promised<void>((resolve) => {
          pause = setTimeout(resolve, interval ?? Math.min(2 ** count, LONGEST_PAUSE))
        }),
      )
    }
    return last
  } finally {
    clearTimeout(deadline)
    clearTimeout(pause)
  }
}
