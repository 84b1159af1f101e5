import { beforeNextTurn, currentRun, framesOf, placed, type Site, siteFrom } from '../../core/run.js'
import { isError, printThrown } from '../../core/values.js'

const DOM_FILE = /(?:^|[\\/])node_modules[\\/](?:happy-dom|jsdom)[\\/]/
const PACKAGE_FILE = /(?:^|[\\/])node_modules[\\/]/

/** The errors that each test has had, so that an interval which throws fails it once. */
const reported = new WeakMap<object, Set<string>>()

/** How an error came about. */
interface ErrorContext {
  /** A page that loads outside any test has nothing to do with the test that happens to run. */
  loading?: boolean | undefined
  /** The place to show for a thrown value that has no stack. */
  site?: Site | undefined
}

/** Reports an error that a DOM would have swallowed: to the test behind it, or the running one, or the run. */
export function failRunningTest(thrown: unknown, { loading, site }: ErrorContext = {}): void {
  const frames = isError(thrown) ? framesOf(thrown).filter(({ file }) => !DOM_FILE.test(file)) : []
  // Some errors of the engine, such as a name that an earlier script declared, have no line.
  if (isError(thrown)) placed(thrown, site && frames.length === 0 ? site : siteFrom(() => frames))
  const run = currentRun()
  if (!run) {
    // Before the first declaration, and under another runner, an uncaught exception is what counts.
    beforeNextTurn(() => {
      throw thrown
    })
    return
  }
  const { origin } = run
  // What a hook has set going is there for the tests, so its errors go to the one that is running.
  const task = loading || (origin && (origin.isTest || !origin.ended)) ? origin : (run.task ?? origin)

  const said = reported.get(task ?? run.group) ?? new Set()
  const { file, line, column } = frames[0] ?? {}
  const what = isError(thrown)
    ? printThrown(thrown)
    : typeof thrown === 'object'
      ? 'an object'
      : String(thrown)
  const words = `${what} ${file}:${line}:${column}`
  if (said.has(words)) return
  reported.set(task ?? run.group, said.add(words))

  const place =
    frames.length === 0 ? site : siteFrom(() => frames.filter(({ file }) => !PACKAGE_FILE.test(file)))
  const failure = { thrown: { value: thrown }, site: place }
  if (task) task.fail(failure)
  else run.fail(loading ? 'the page loads' : 'an error in the page', failure)
}
