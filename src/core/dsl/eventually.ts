import { markHandled } from '../expect/hooks.js'
import { clearTimeout, MAX_DELAY, promised, setTimeout } from '../run/clock.js'
import type { Task } from '../run/interface.js'
import type { Failure } from '../run/results.js'
import { printThrown } from '../values/print.js'

/** The pause between two attempts starts short, and doubles up to this many milliseconds. */
const LONGEST_PAUSE = 50

/** Repeats `attempt` until it gives no failure. At the time limit, the task fails with the last one. */
export function retry(task: Task, limit: number, attempt: () => Promise<Failure | undefined>): void {
  let last: Failure | undefined
  let attempts = 0
  let isOver = false
  const giveUp = (): void => {
    isOver = true
    if (task.ended || task.phase !== 'body') return
    const lead = `still failing after ${limit} ms and ${attempts} attempt${attempts === 1 ? '' : 's'}`
    const why = last ? (last.message ?? printThrown(last.thrown?.value)) : 'a promise never settled'
    task.fail({ operator: 'timeout', ...last, message: `${lead}: ${why}`, ownWords: true })
    task.stopWaiting()
  }
  // This limit takes the place of the task's own, which would not show the last failure.
  task.setLimit(0)
  const deadline = limit > 0 && limit <= MAX_DELAY ? setTimeout(giveUp, limit).unref() : undefined
  const loop = async (): Promise<void> => {
    while (!isOver && !task.ended && task.phase === 'body') {
      attempts++
      last = await attempt().catch((value) => {
        markHandled(value)
        return { thrown: { value } }
      })
      if (!last) break
      await promised((resolve) =>
        setTimeout(() => resolve(undefined), Math.min(2 ** attempts, LONGEST_PAUSE)),
      )
    }
    clearTimeout(deadline)
  }
  task.wait(loop())
}
