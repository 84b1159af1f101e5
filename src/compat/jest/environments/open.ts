// Makes a page global for one test file.

import { type Behaviour, behaviourOf } from '../differences.js'
import type { Flavour } from '../flavour.js'
import { openJsdom } from './jsdom.js'
import { loadDom, type Untyped } from './libraries.js'
import type { EnvironmentKind } from './names.js'
import { becomeWindow, givesWay } from './window.js'

/** happy-dom has a network of its own, with these. */
const OF_NETWORK =
  /^(?:fetch|Request|Response|Headers|MessagePort|Abort(?:Controller|Signal)|URL(?:SearchParams)?)$/

function openHappyDom(library: Untyped, options: Untyped, { pageUrl, assignmentsGoTo }: Behaviour): Untyped {
  const window = new (library.GlobalWindow ?? library.Window)({
    url: pageUrl,
    ...options,
    console,
    settings: { ...options.settings, disableErrorCapturing: true },
  })
  becomeWindow(window, assignmentsGoTo, (name) => givesWay(name) || OF_NETWORK.test(name))
  return window
}

/** Opens the page, and returns the way to stop its timers and requests. */
export async function openPage(
  kind: Exclude<EnvironmentKind, 'node'>,
  options: Record<string, unknown>,
  root: string,
  flavour: Flavour,
): Promise<() => void> {
  const behaviour = behaviourOf(flavour)
  if (kind === 'happy-dom') {
    const { happyDOM } = openHappyDom(await loadDom(kind, root, behaviour), options, behaviour)
    return () => void (happyDOM.abort ?? happyDOM.cancelAsync).call(happyDOM)
  }
  const window = openJsdom(
    await loadDom('jsdom', root, behaviour),
    options,
    behaviour,
    kind === 'fixed-jsdom',
  )
  return window.close.bind(window)
}
