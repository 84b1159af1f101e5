import { readFrames } from '../host/frames.js'
import { currentSession } from '../host/start.js'
import { beforeNextTurn } from '../run/clock.js'
import { type Site, wholeStack } from '../run/results.js'
import { isError } from '../values/kinds.js'

const DOM_FRAME = /\n\s+at .*[\\/]node_modules[\\/](?:happy-dom|jsdom)[\\/].*/g
const PACKAGE_FRAME = /\n\s+at .*[\\/]node_modules[\\/].*/g

/** What each test has been told, so that an interval which throws fails it once. */
const told = new WeakMap<object, Set<string>>()

/** A line of a page or a script, where no stack leads to it. */
export function siteAt(file: string, line: number, column = 1): Site {
  return { stack: `\n    at <anonymous> (${file}:${line}:${column})` }
}

/** Points `error` at `site`, or else at the whole stack, since the DOM's own frames fill a short one. */
export function placed<Thrown extends Error>(error: Thrown, site: Site = wholeStack()): Thrown {
  Reflect.set(error, 'stack', `${error.name}: ${error.message}${String(site.stack).replace(/^.*/, '')}`)
  return error
}

/** How an error came about. */
interface Occasion {
  /** A page that loads outside any test has nothing to do with the test that happens to run. */
  loading?: boolean | undefined
  /** The place to show for a thrown value that has no stack. */
  site?: Site | undefined
}

/** Reports an error that a DOM would have swallowed: to the test behind it, or the running one, or the run. */
export function failRunningTest(thrown: unknown, { loading, site }: Occasion = {}): void {
  if (isError(thrown)) {
    Reflect.set(thrown, 'stack', String(thrown.stack).replace(DOM_FRAME, ''))
    // Some errors of the engine, such as a name that an earlier script declared, have no line.
    if (site && readFrames(thrown).length === 0) placed(thrown, site)
  }
  const stack = isError(thrown) ? thrown.stack : undefined
  const run = currentSession()?.run
  if (!run) {
    // Before the first declaration, and under another runner, an uncaught exception is what counts.
    beforeNextTurn(() => {
      throw thrown
    })
    return
  }
  const { origin } = run
  // What a hook has set going is there for the tests, so its errors go to the one that is running.
  const task = loading || (origin && (origin.isTest || !origin.ended)) ? origin : (run.walker.task ?? origin)

  const said = told.get(task ?? run.group) ?? new Set()
  const words = stack?.split('\n', 2).join() ?? (typeof thrown === 'object' ? 'an object' : String(thrown))
  if (said.has(words)) return
  told.set(task ?? run.group, said.add(words))

  const place = stack === undefined ? site : { stack: stack.replace(PACKAGE_FRAME, '') }
  const failure = { thrown: { value: thrown }, site: place }
  if (task) task.fail(failure)
  else run.fail(loading ? 'the page loads' : 'an error in the page', failure)
}
