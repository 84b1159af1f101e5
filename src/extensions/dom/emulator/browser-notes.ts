// Notes when a test uses what is left to a real browser: computed values of CSS, layout and XPath.
import { activeTask, beforeNextTurn, cleanUp, currentRun } from '../../../core/run.js'
import { happy, type Inner } from './happy-dom.js'
import { redefine } from './nodes/gaps.js'
import { patch } from './patch.js'

/** The properties that a browser computes and happy-dom gives as they were written. */
const COMPUTED =
  /color|^(?:background|border|font|margin|padding|transform|top|right|bottom|left)|width|height/
const SIZES = ['Width', 'Height', 'Top', 'Left'].flatMap((side) => [`offset${side}`, `client${side}`])
const NO_LAYOUT = 'read a size or a position, but happy-dom has no layout'

/** Marks a computed style with its window. A WeakMap would hold the proxy, which its methods never see. */
const COMPUTED_IN = Symbol('computed in')
/** The kinds of read for which a note is waiting. */
const watched = new Set<string>()

/**
 * Has a note follow the running test if it fails, or else a failure of the running script. The read itself is no
 * error, since pages make many that no test depends on.
 */
function explainFailure(read: string): void {
  if (watched.has(read)) return
  watched.add(read)
  const task = activeTask()
  const failures = currentRun()?.failures ?? 0
  const explain = (): void => {
    watched.delete(read)
    const run = currentRun()
    if (run && run.failures > failures)
      run.note(`The test or its page ${read}. If that is why it failed, run it with tapwright --browser.`)
  }
  if (task?.isTest) cleanUp(explain)
  else beforeNextTurn(explain)
}

/** Notes a page's use of XPath. The names stay undefined, so that a page which looks for them does without. */
export function watchXPath(window: Inner): void {
  const names = new Map<object, string[]>([
    [window, ['XPathEvaluator', 'XPathResult']],
    [window.document, ['evaluate', 'createExpression']],
  ])
  for (const [holder, own] of names) {
    for (const name of own) {
      Object.defineProperty(holder, name, {
        configurable: true,
        get: () => explainFailure('used XPath, which happy-dom lacks'),
        set: (value) => redefine(holder, name, value),
      })
    }
  }
}

patch(happy.BrowserWindow.prototype, {
  getComputedStyle(element: unknown): unknown {
    return Object.assign(super.getComputedStyle(element), { [COMPUTED_IN]: this })
  },
})

patch(
  happy.CSSStyleDeclaration.prototype,
  {
    getPropertyValue(name: string): string {
      if (COMPUTED.test(name)) explainFailure('read a computed style, which happy-dom only approximates')
      return super.getPropertyValue(name)
    },
  },
  (style) => style[COMPUTED_IN],
)

patch(happy.Element.prototype, {
  getBoundingClientRect(): unknown {
    explainFailure(NO_LAYOUT)
    return super.getBoundingClientRect()
  },
})

for (const name of SIZES) {
  patch(happy.HTMLElement.prototype, {
    get [name]() {
      explainFailure(NO_LAYOUT)
      return super[name]
    },
  })
}
