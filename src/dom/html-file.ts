// Runs a *.test.html file: a page whose scripts declare tests.
import { theRun } from '../host/start.js'
import * as core from '../index.js'
import { DEFAULT_LIMIT } from '../run/tree.js'
import * as helpers from './helpers/index.js'
import { preparePage } from './page.js'
import { siteAt } from './report.js'
import { readSource } from './source.js'

/** Opens a page with the library as its globals, and declares its tests in the current group. */
export async function runHtmlFile(path: string): Promise<void> {
  const { page, tab } = preparePage(readSource(path), {
    scripts: true,
    prepare(window, isFrame) {
      if (isFrame) return
      // Before the page is parsed, so that an element with the id "test" does not take that name.
      Object.assign(window, core, helpers, {
        navigate: (to: string, where: Window = window) => helpers.navigate(to, where),
        waitForRender: (container: ParentNode = window.document, timeout?: number) =>
          helpers.waitForRender(container, timeout),
      })
    },
  })
  // Without `reset`, which would declare the tests again, and without `close`.
  Object.assign(tab.window, { page: Object.create(page, { reset: {}, close: {} }) })

  const run = theRun()
  const work = { site: siteAt(path, 1), limit: DEFAULT_LIMIT }
  let declared: Promise<unknown> | undefined
  // A group of its own, so that the page's `afterAll` hooks run before it is closed.
  void run.declareGroup({
    ...work,
    name: '',
    body() {
      // First on the queue, so that no test starts before the page has loaded.
      void run.declare({ ...work, kind: 'chore', name: 'the page loads', body: () => loaded })
      const loaded = tab.load(false)
      // A module may declare more after a top-level `await`.
      declared = loaded.then(() => Promise.all(tab.visit.modules))
      return declared
    },
  })
  void run.declare({ ...work, kind: 'chore', name: 'closing the page', body: () => page.close() })
  await declared
}
