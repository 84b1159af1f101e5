import type { Timer } from '../../../core/host.js'
import { clearTimeout, setTimeout } from '../../../core/run.js'
import { escapeControls } from '../../../core/values.js'
import { warn } from '../output/output.js'
import { loadLate, process } from '../real.js'
import type { Session } from '../session.js'

/** How long the queue must stay empty before the top level's `afterAll` hooks run. */
const CLOSE_AFTER = 100
const FORCE_AFTER = 500
const WARN_AFTER = 3000

/** How the line on stderr starts, after `tapwright: `, when open handles keep a finished run alive. */
export const STILL_ALIVE = 'the tests are done, but the process is kept alive by'

/** What to do about that under the command. */
export const IDLE_ADVICE = 'Close what it left open, or pass --force-exit'

const pending = (): typeof import('./pending.js') => loadLate(() => require('./pending.js'))

/** Acts when the queue is empty but something keeps the event loop from ending the run. */
export function watchIdleness(session: Session): void {
  const { run, settings } = session
  let timer: Timer | undefined
  /** Counts the changes between busy and idle, so that a wait can tell whether the queue has moved since. */
  let changes = 0
  if (settings.forceExit) pending().noteTopLevelTimers()
  const after = (delay: number, action: () => void): void => {
    timer = setTimeout(action, delay).unref()
  }

  const check = (): void => {
    const seen = changes
    if (run.needsClosing) {
      // The hooks may be what closes the server, so they cannot wait for the loop to end.
      void pending()
        .modulesLoaded(run, false)
        .then(() => seen === changes && run.close())
    } else if (settings.forceExit) {
      const { modulesLoaded, pausesOver } = pending()
      const exitUnlessBusy = (): unknown => seen === changes && session.exit()
      after(
        FORCE_AFTER,
        () =>
          void modulesLoaded(run, true)
            .then(pausesOver)
            .then(() => after(CLOSE_AFTER, exitUnlessBusy)),
      )
    } else {
      after(WARN_AFTER - CLOSE_AFTER, () => {
        const handles = openHandles()
        session.printer.onIdle?.(handles)
        const text = `${STILL_ALIVE}: ${handles}`
        warn(settings.channel ? `${escapeControls(settings.title)}: ${text}. ${IDLE_ADVICE}` : text)
        // The run is red already, and the code that would have closed them will never run.
        if (run.abandoned && run.failures > 0) session.exit()
      })
    }
  }

  run.onActivity((busy) => {
    changes++
    clearTimeout(timer)
    if (!busy) after(CLOSE_AFTER, check)
  })
}

/** What keeps the process alive, such as `2 x Timeout`. */
export function openHandles(): string {
  const counts = new Map<string, number>()
  const all = process.getActiveResourcesInfo?.() ?? []
  // stdout and stderr are listed too, though they keep nothing alive.
  const others = all.filter((kind) => kind !== 'PipeWrap' && kind !== 'TTYWrap')
  for (const kind of others.length > 0 ? others : all) counts.set(kind, (counts.get(kind) ?? 0) + 1)
  return (
    [...counts].map(([kind, count]) => (count > 1 ? `${count} x ${kind}` : kind)).join(', ') ||
    'an open handle'
  )
}
