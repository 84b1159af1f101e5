// Makes a page global for one test file.
import type { Flavour } from '../flavour.js'
import { openJestJsdom } from './jest-jsdom.js'
import { loadDom, type Untyped } from './libraries.js'
import type { EnvironmentKind } from './names.js'
import { openVitestJsdom, REPLACED } from './vitest-jsdom.js'
import { becomeWindow } from './window.js'

/** happy-dom has a network of its own, with these. */
const OF_NETWORK =
  /^(?:fetch|Request|Response|Headers|MessagePort|Abort(?:Controller|Signal)|URL(?:SearchParams)?)$/

function openHappyDom(library: Untyped, options: Untyped, flavour: Flavour): Untyped {
  const window = new (library.GlobalWindow ?? library.Window)({
    url: flavour === 'jest' ? 'http://localhost/' : 'http://localhost:3000',
    ...options,
    console,
    settings: { ...options.settings, disableErrorCapturing: true },
  })
  becomeWindow(window, (name) => REPLACED.test(name) || OF_NETWORK.test(name), flavour === 'jest')
  return window
}

/** Opens the page, and returns the way to stop its timers and requests. */
export async function openPage(
  kind: Exclude<EnvironmentKind, 'node'>,
  options: Record<string, unknown>,
  root: string,
  flavour: Flavour,
): Promise<() => void> {
  if (kind === 'happy-dom') {
    const { happyDOM } = openHappyDom(await loadDom(kind, root, flavour), options, flavour)
    return () => void (happyDOM.abort ?? happyDOM.cancelAsync).call(happyDOM)
  }
  const library = await loadDom('jsdom', root, flavour)
  const window =
    flavour === 'jest'
      ? openJestJsdom(library, options, kind === 'fixed-jsdom')
      : openVitestJsdom(library, options)
  return window.close.bind(window)
}
