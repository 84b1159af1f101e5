import { existsSync } from 'node:fs'
import { cleanText, fileError } from '../../files/text.js'
import { shortPath } from '../../host/paths.js'
import type { Site } from '../../run/results.js'
import { placed } from '../report.js'
import { localPath, type Resource, readResource } from '../source.js'
import { happy } from './happy-dom.js'
import { type Ask, send } from './network.js'
import type { Visit } from './visit.js'

/** The file beside the page that `url` means, unless the page's owner is to be asked for it. */
export function localResource(visit: Visit, url: string, charset?: string): Resource | undefined {
  const path = localPath(visit.source, url)
  if (path === undefined || (visit.host.fetch && !existsSync(path))) return undefined
  return readResource(path, visit.source, charset)
}

/**
 * The text of a script or a style sheet: at once where that can be, so that a page with local files
 * loads synchronously. Where there is none the test has been failed, unless it is `optional`.
 */
export function loadResource(
  visit: Visit,
  ask: Ask & { site: Site },
  charset?: string,
): Resource | undefined | Promise<Resource | undefined> {
  const { url, site, optional } = ask
  const fail = (error: unknown): undefined => void visit.fail(placed(error as Error, site))
  try {
    const local = localResource(visit, url, charset)
    if (local) return local
  } catch (error) {
    return fail(error)
  }
  if (url.startsWith('data:')) {
    const response: Promise<Response> = happy.BrowserWindow.prototype.fetch.call(visit.window, url)
    return response.then(async (found) => ({ text: await found.text(), name: 'data: URL' }), fail)
  }
  const reply = send(visit, ask).then(
    ({ status, body }) => {
      if (status < 400) return { text: cleanText(body.toString()), name: url }
      return optional
        ? undefined
        : fail(fileError(shortPath(url), undefined, `the reply has status ${status}`))
    },
    () => undefined,
  )
  // With nobody to ask, the outcome is known already.
  return visit.host.fetch ? reply : undefined
}
