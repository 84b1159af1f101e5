// In a browser, a page is a frame of the test's own page.
import { failOwner, watchErrors } from '../../hosts/browser/errors.js'
import { needsNode } from '../../hosts/browser/needs-node.js'
import type { Source } from './source.js'
import type { OpenTab, PageOwner } from './tab.js'

const LEFT = 'a link, a form or location left the page, which needs the fetch option, and so Node'

/** Makes the frame for a page. */
export function openTab({ html, url }: Source, owner: PageOwner): OpenTab {
  if (owner.fetch) needsNode('the fetch option', 'replace page.window.fetch, or run it without --browser')
  if (new URL(url).origin !== location.origin)
    needsNode(`a page at ${url}`, `give it a url on ${location.origin}`)
  const { width, height } = owner.size ?? { width: 0, height: 0 }
  const frame = document.createElement('iframe')
  frame.style.cssText = `all: initial; position: fixed; top: 0; left: 0; width: ${width}px; height: ${height}px`
  if (!owner.scripts) frame.sandbox.add('allow-same-origin', 'allow-forms')
  frame.inert = owner.inert === true
  // Outside the body, which tests often empty.
  document.documentElement.append(frame)
  const window = frame.contentWindow as Window & typeof globalThis

  const load = (): Promise<void> =>
    new Promise((resolve) => {
      window.document.open()
      window.history.replaceState(null, '', url)
      frame.addEventListener('load', () => resolve())
      if (!owner.inert) watchErrors(window)
      window.addEventListener('beforeunload', ({ isTrusted }) => isTrusted && failOwner(new Error(LEFT)))
      owner.prepare?.(window, false)
      window.document.write(html)
      window.document.close()
    })
  if (owner.inert) void load()
  return {
    window,
    get closed() {
      return !frame.isConnected
    },
    load,
    settle: () => undefined,
    close: async () => frame.remove(),
  }
}
