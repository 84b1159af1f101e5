// Runs a *.test.html file: a page whose scripts declare tests.
import { DEFAULT_LIMIT, framesOf, type Group, type Site, siteAt, theRun } from '../../core/run.js'
import '../../hosts/node/guard.js'
import { host } from '../../core/host.js'
import { shortPath } from '../../hosts/node/paths.js'
import * as helpers from './helpers/index.js'
import { preparePage } from './page.js'
import { RESERVED, whyNoTest } from './page-globals.js'
import { readSource } from './source.js'
import type { Tab } from './tab.js'

// `import *` would put the bundler's helpers into a file of their own, which every test would have to load.
const core: typeof import('../../features/api.js') = require('../../features/api.js')

/** Tells the scripts of a page apart: it gives the same value for two sites in the same one. */
function scriptOf(site: Site | undefined, { visit }: Tab): unknown {
  const [frame] = framesOf(site)
  if (frame?.file !== shortPath(visit.source.name)) return frame?.file
  return visit.resources.findLast((element) => {
    const { lineOffset, columnOffset } = visit.placeAt(visit.offsets.get(element) ?? 0)
    return (frame.line - 1 - lineOffset || frame.column - 1 - columnOffset) >= 0
  })
}

/** Opens a page with the library as its globals, and declares its tests in the current group. */
export async function runHtmlFile(path: string): Promise<void> {
  const source = readSource(path)
  const library = {
    ...core,
    ...helpers,
    // The page has timers and a `Date` of its own, and those are what its tests mean.
    fakeClock(options: unknown): unknown {
      const { scopedClock }: typeof import('../../features/spies/clock.js') = host.load(() =>
        require('../../features/spies/clock.js'),
      )
      return scopedClock(options, tab.window)
    },
    navigate: (to: string, where?: Window): void => helpers.navigate(to, where ?? tab.window),
    waitForRender: (container?: ParentNode, timeout?: number): Promise<void> =>
      helpers.waitForRender(container ?? tab.window.document, timeout),
  }
  const { page, tab } = preparePage(source, {
    scripts: true,
    // A test's own code is in the script that declared it, and is no listener.
    isTestCode: ({ site }): boolean =>
      !tab.window.event && scriptOf(new Error(), tab) === scriptOf(site, tab),
    prepare(window, isFrame) {
      if (isFrame) return
      // Before the page is parsed, so that an element with the id "test" does not take that name.
      for (const name of RESERVED) Reflect.set(window, name, Reflect.get(library, name))
    },
  })
  for (const [name, value] of Object.entries(library)) {
    const isElement = tab.window.document.getElementById(name) || tab.window.document.forms.namedItem(name)
    if (!RESERVED.includes(name) && !isElement) Reflect.set(tab.window, name, value)
  }
  // Without `reset`, which would declare the tests again, and without `close`.
  Object.assign(tab.window, { page: Object.create(page, { reset: {}, close: {} }) })

  const run = theRun()
  const step = { site: siteAt({ file: path, line: 1, column: 1 }), limit: DEFAULT_LIMIT }
  let declared: Promise<unknown> | undefined
  let group: Group
  let hasTests = false
  const lookForTests = (): void => {
    hasTests ||= group.countTests() > 0
  }
  // A group of its own, so that the page's `afterAll` hooks run before it is closed.
  void run.declareGroup({
    ...step,
    name: '',
    body() {
      group = run.group
      // A test that is declared late may have left the queue again before anyone looks.
      run.declareHook('beforeEach', {
        ...step,
        body: () => {
          hasTests = true
        },
      })
      // First on the queue, so that no test starts before the page has loaded.
      void run.declare({ ...step, kind: 'setup', name: 'the page loads', body: () => loaded })
      const loaded = tab.load(false).then(lookForTests)
      // A module may declare more after a top-level `await`.
      declared = loaded.then(() => Promise.all(tab.visit.modules)).then(lookForTests)
      return declared
    },
  })
  const close = async (): Promise<void> => {
    await helpers.waitForPromises()
    lookForTests()
    // A page that failed to load has said why already.
    if (!hasTests && !group.file.failed)
      run.fail(`${shortPath(path)} declared no test`, {
        message: whyNoTest(core, tab.window.eval),
        site: step.site,
      })
    await page.close()
  }
  void run.declare({ ...step, kind: 'setup', name: 'closing the page', body: close })
  await declared
}
