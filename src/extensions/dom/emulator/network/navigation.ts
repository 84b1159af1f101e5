// Decides what becomes of a link, a form or a change of `location`. happy-dom would only change the URL.
import { cleanText } from '../../../../support/text.js'
import { type Inner, key, unexported } from '../happy-dom.js'
import { patch } from '../patch.js'
import { runClassic } from '../scripts/evaluate.js'
import { startOf, type Visit, visits } from '../visit.js'
import { pageRequestOf, send } from './send.js'

/** Leaves the page for another, if its owner answers with one. */
async function leave(visit: Visit, url: URL, { method = 'GET', formData }: Inner): Promise<void> {
  const { window } = visit
  const hasFile = [...(formData?.values() ?? [])].some((value) => typeof value !== 'string')
  const body = formData && !hasFile ? new window.URLSearchParams([...formData]) : formData
  const ask = pageRequestOf(new window.Request(url.href, { method: method.toUpperCase(), body }))
  // A refusal has failed the test already, and the page stays.
  const reply = await send(visit, { ...ask, leaves: true }).catch(() => undefined)
  if (!reply || reply.status === 204) return
  visit.owner.navigated?.({ html: cleanText(reply.body.toString()), url: reply.url, name: reply.url })
}

patch(
  unexported.BrowserFrameNavigator,
  {
    // Links, forms, frames, `location` and `window.open` all come through here.
    async navigate(options: Inner): Promise<unknown> {
      const { browser } = options.frame.page.context
      const visit = visits.get(browser) as Visit
      if (options.frame.window === visit.window) return navigatePage(visit, options)
      // The request of a frame or a pop-up meets the interceptor, which says why it failed.
      return super.navigate({ ...options, windowClass: browser.windowClass }).catch(() => null)
    },
  },
  (_, { frame }) => frame.page.context.browser,
)

async function navigatePage(visit: Visit, options: Inner): Promise<null> {
  const { frame } = options
  const { location } = visit.window
  const url = new URL(options.url, location.href)
  const [target, hash] = url.href.split('#')
  if (hash !== undefined && target === location.href.split('#')[0] && !options.formData) {
    if (options.disableHistory) location[key.setURL](frame, url.href)
    else location.hash = url.hash
  } else if (url.protocol === 'javascript:') {
    const code = url.href.slice(url.protocol.length).replace(/(?:%[\da-f]{2})+/gi, decodeBytes)
    if (visit.runsScripts) runClassic(visit.window, code, startOf('javascript: link'))
  } else if (options.disableHistory && url.origin === location.origin) {
    // The way back from `pushState` to the first entry, which happy-dom takes for another page.
    location[key.setURL](frame, url.href)
    visit.window.dispatchEvent(
      new visit.window.PopStateEvent('popstate', { state: visit.window.history.state }),
    )
  } else if (!/^(?:about|blob|data|mailto|sms|tel):$/.test(url.protocol)) {
    const { disableMainFrameNavigation, disableFallbackToSetURL } = visit.settings.navigation
    if (!disableMainFrameNavigation) await leave(visit, url, options)
    else if (!disableFallbackToSetURL) location[key.setURL](frame, url.href)
  }
  return null
}

function decodeBytes(escapes: string): string {
  return Buffer.from(escapes.replaceAll('%', ''), 'hex').toString()
}
