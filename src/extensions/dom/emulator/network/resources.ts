import { existsSync } from 'node:fs'
import { placed } from '../../../../core/run.js'
import { cleanText, fileError } from '../../../../support/text.js'
import { localPath, type Resource, readResource } from '../../source.js'
import { happy } from '../happy-dom.js'
import type { Visit } from '../visit.js'
import { type PageRequest, send, unanswered } from './send.js'

/**
 * The text of a script or a style sheet: at once where that can be, so that a page with local files
 * loads synchronously. Without one it fails the test, unless the request is `optional`, and throws.
 */
export function loadResource(visit: Visit, ask: PageRequest, charset?: string): Resource | Promise<Resource> {
  const { url, site, optional } = ask
  const path = localPath(visit.source, url)
  if (path !== undefined && (existsSync(path) || !visit.owner.fetch)) {
    try {
      return readResource(path, visit.source, charset)
    } catch (error) {
      throw visit.fail(placed(error as Error, site))
    }
  }
  if (url.startsWith('data:')) {
    const response: Promise<Response> = happy.BrowserWindow.prototype.fetch.call(visit.window, url)
    return response.then(async (found) => ({ text: await found.text(), name: 'data: URL' }))
  }
  if (!visit.owner.fetch) throw unanswered(visit, ask)
  return send(visit, ask).then(({ status, body }) => {
    if (status < 400) return { text: cleanText(body.toString()), name: url }
    const error = placed(fileError(url, undefined, `the reply has the status ${status}`), site)
    throw optional ? error : visit.fail(error)
  })
}
