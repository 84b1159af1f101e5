// A *.test.html file in a browser: a page whose scripts declare tests.

import { need } from '../../../core/matchers.js'
import { DEFAULT_LIMIT, type Run, siteAt } from '../../../core/run.js'
import { Dialogs } from '../../../extensions/dom/dialogs.js'
import { fire } from '../../../extensions/dom/helpers/actions.js'
import * as helpers from '../../../extensions/dom/helpers/index.js'
import { RESERVED, whyNoTest } from '../../../extensions/dom/page-globals.js'
import * as core from '../../../features/api.js'
import { pageLoaded } from '../../../hosts/browser/session.js'
import { findUnclosed, parseHtml } from './unclosed.js'

/** Makes the library the page's globals, and holds its tests back until it has loaded. */
export function preparePageFile(html: string, file: string, run: Run): { checkForTests(): void } {
  for (const [name, value] of Object.entries({ ...core, ...helpers })) {
    if (RESERVED.includes(name)) Reflect.set(window, name, value)
    else offer(name, value)
  }
  Object.assign(window, { page: pageMembers(html) })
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
      run.fail(`${file} declared no test`, { message: whyNoTest(core, readGlobal), site: step.site })
    },
  }
}

/** Makes `value` a global, which gives way to an element with that id, and to the page's own declarations. */
function offer(name: string, value: unknown): void {
  Object.defineProperty(window, name, {
    configurable: true,
    get: () => document.getElementById(name) ?? document.forms.namedItem(name) ?? value,
    set: (own) => Object.defineProperty(window, name, { value: own, writable: true }),
  })
}

/** A `const` of the page's is no property of the window, but a Content-Security-Policy may forbid evaluating it. */
function readGlobal(name: string): unknown {
  try {
    return new Function(`return ${name}`)()
  } catch {
    return Reflect.get(window, name)
  }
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
