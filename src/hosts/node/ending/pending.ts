// Whether a test file that has gone quiet may still declare more tests.
import { createHook } from 'node:async_hooks'
import { pathToFileURL } from 'node:url'
import { currentRun, setTimeout } from '../../../core/run.js'
import type { RunState } from '../../../core/session.js'
import { parseStack } from '../../stacks.js'
import { process } from '../real.js'
import { mainFile } from '../settings.js'

/** The longest timer that counts as a pause in declaring tests, and not as something that was left open. */
const LONGEST_PAUSE = 10_000

/** A timer of Node's, with the fields that tell whether it is still to fire. */
type Timeout = NodeJS.Timeout & { _destroyed?: boolean; _repeat?: unknown; _idleTimeout?: number }

const timers = new Set<Timeout>()

/** Starts to note the timers that are set outside any test, such as that of a pause in an async `main`. */
export function noteTopLevelTimers(): void {
  createHook({
    init(_id, type, _trigger, resource) {
      if (type === 'Timeout' && !currentRun()?.origin) timers.add(resource as Timeout)
    },
  }).enable()
}

/** Resolves when the top-level `await` of the modules that declared hooks is over, and `withMain` that of the test file. */
export function modulesLoaded(run: RunState, withMain: boolean): Promise<unknown> {
  const files = [
    withMain && mainModuleUrl(),
    ...run.root.hooks.afterAll.map(({ step }) => moduleUrl(step.site)),
  ]
  return Promise.allSettled(files.map((file) => file && import(file)))
}

/** Resolves when the pauses that the top level is in at this moment are over. */
export async function pausesOver(): Promise<void> {
  const isPause = (timer: Timeout): boolean =>
    !timer._destroyed && !timer._repeat && timer.hasRef() && (timer._idleTimeout ?? 0) <= LONGEST_PAUSE
  const pauses = [...timers].filter(isPause)
  timers.clear()
  // A timer that is refreshed again and again would never be over.
  for (let waited = 0; waited < LONGEST_PAUSE && pauses.some(isPause); waited += 20)
    await new Promise<void>((resolve) => setTimeout(resolve, 20).unref())
}

/** An `import` of a module that is loading resolves when it has loaded, and does not run it again. */
function mainModuleUrl(): string | undefined {
  const isEvaluated = process.execArgv.some((flag) => /^(?:-e|-p|-pe|--eval|--print)(?:=|$)/.test(flag))
  const file = process.mainModule === undefined && 'moduleLoadList' in process && !isEvaluated && mainFile()
  return file && /\.m?[jt]sx?$/.test(file) ? pathToFileURL(file).href : undefined
}

function moduleUrl(site: unknown): string | undefined {
  try {
    const file = parseStack(site)[0]?.file
    return file?.startsWith('file://') ? file : undefined
  } catch {
    return undefined
  }
}
