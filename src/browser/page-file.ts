// A *.test.html file in a browser: a page whose scripts declare tests.
import * as core from '../api.js'
import { need } from '../core/expect/matcher.js'
import { DEFAULT_LIMIT, type Run, siteAt } from '../core/extension.js'
import { Dialogs } from '../extensions/dom/dialogs.js'
import { fire } from '../extensions/dom/helpers/actions.js'
import * as helpers from '../extensions/dom/helpers/index.js'
import { pageLoaded } from '../hosts/browser/session.js'
import { findUnclosed, parseHtml } from './unclosed.js'

const DECLARERS = ['assert', 'describe', 'it', 'test']

/** Makes the library the page's globals, and holds its tests back until it has loaded. */
export function preparePageFile(html: string, file: string, run: Run): { checkForTests(): void } {
  Object.assign(window, core, helpers, { page: pageMembers(html) })
  const step = { site: siteAt({ file, line: 1, column: 1 }), limit: DEFAULT_LIMIT }
  let hasTests = false
  // A test that is declared late may have left the queue again before anyone looks.
  run.onActivity((busy) => {
    hasTests ||= busy && run.group.top.countTests() > 0
  })
  const loaded = pageLoaded()
  void run.declare({
    ...step,
    kind: 'setup',
    name: 'the page loads',
    async body(task) {
      task.explainWait('the load event never came')
      const unclosed = findUnclosed(html)
      if (unclosed) {
        const { line, cause } = unclosed
        task.fail({ message: `${file}:${line}: ${cause}`, site: siteAt({ file, line, column: 1 }) })
      }
      await loaded
      hasTests ||= task.group.countTests() > 0
    },
  })
  return {
    checkForTests() {
      // A page that failed to load has said why already.
      if (hasTests || run.failures > 0) return
      run.fail(`${file} declared no test`, { message: whyNoTest(), site: step.site })
    },
  }
}

function whyNoTest(): string {
  // A `const` of the page's is no property of the window, and a Content-Security-Policy may forbid `eval`.
  const isHidden = (name: string): boolean => {
    try {
      return new Function(`return ${name}`)() !== Reflect.get(core, name)
    } catch {
      return Reflect.get(window, name) !== Reflect.get(core, name)
    }
  }
  const hidden = DECLARERS.find(isHidden)
  return hidden
    ? `the page has its own "${hidden}", which hides Tapwright's: give it another name`
    : 'no script called test, it or assert while the page loaded'
}

/** The global `page`. */
function pageMembers(html: string): object {
  const dialogs = new Dialogs()
  dialogs.install(window)
  const { alerts, confirms, prompts, stubConfirm, stubPrompt } = dialogs
  let original: Document | undefined
  return {
    window,
    document,
    get originalDocument() {
      original ??= parseHtml(html)
      return original
    },
    alerts,
    confirms,
    prompts,
    stubConfirm,
    stubPrompt,
    dispatch(type: string, node: Node = document) {
      need(typeof type === 'string', 'page.dispatch', 'the type of an event', type)
      need(typeof node?.dispatchEvent === 'function', 'page.dispatch', 'a node to dispatch at', node)
      fire(type, node, window)
    },
  }
}
