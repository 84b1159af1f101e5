import { markHandled } from '../expect/hooks.js'
import type { Task } from '../run/interface.js'
import { type PollAttempt, poll } from '../run/poll.js'
import type { Failure } from '../run/results.js'
import { countOf, printThrown } from '../values/print.js'

/** Repeats `check` until it gives no failure. At the time limit, the task fails with the last one. */
export function retry(task: Task, limit: number, check: () => Promise<Failure | undefined>): void {
  let attempts = 0
  const isGivenUp = (): boolean => task.ended || task.phase !== 'body'
  const attempt = async (): Promise<PollAttempt<Failure | undefined>> => {
    if (isGivenUp()) return { isOver: true, value: undefined }
    attempts++
    const value = await check().catch((value) => {
      markHandled(value)
      return { thrown: { value } }
    })
    return { isOver: !value, value }
  }
  // This limit takes the place of the task's own, which would not show the last failure.
  task.setLimit(0)
  const polled = poll(attempt, { limit: limit > 0 ? limit : Number.POSITIVE_INFINITY, keepsAlive: false })
  task.wait(
    polled.then((last) => {
      if (last?.isOver || isGivenUp()) return
      const failure = last?.value
      const why = failure
        ? (failure.message ?? printThrown(failure.thrown?.value))
        : 'a promise never settled'
      const message = `still failing after ${limit} ms and ${countOf(attempts, 'attempt')}: ${why}`
      task.fail({ operator: 'timeout', ...failure, message, ownWords: true })
      task.stopWaiting()
    }),
  )
}
