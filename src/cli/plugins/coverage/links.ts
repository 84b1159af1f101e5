// Makes the file names in the text report links that a terminal can open.

import { basename } from 'node:path'
import { pathToFileURL } from 'node:url'
import { stripColours } from '../../../core/values.js'
import { pathFrom } from '../../../hosts/node/paths.js'

/** As much of Istanbul's text reporter as is used here. */
interface TextReporter {
  cw: { println(row: string): void }
  onDetail(node: { getFileCoverage(): { path: string } }, context: unknown): void
}

const link = (url: string): string => `\u001b]8;;${url}\u0007`

/** Has the reporter link each file's row. With `true` for the editor, the system chooses what opens the file. */
export function addLinks(reporter: TextReporter, editor: true | string, cwd: string): void {
  const { onDetail } = reporter
  reporter.onDetail = (node, context) => {
    const { cw } = reporter
    const url = urlOf(node.getFileCoverage().path, editor, cwd)
    const println = (row: string): void => {
      // The name is taken from the row, because a long one is cut there.
      const name = (stripColours(row).split(' | ')[0] as string).trim()
      cw.println(row.replace(` ${name}`, () => ` ${link(url)}${name}${link('')}`))
    }
    reporter.cw = Object.assign(Object.create(cw), { println })
    onDetail.call(reporter, node, context)
    reporter.cw = cw
  }
}

function urlOf(file: string, editor: true | string, cwd: string): string {
  const { href, pathname } = pathToFileURL(file)
  if (editor === true) return href
  if (editor !== 'jetbrains') return `${editor}://file${pathname}`
  const [project, path] = [basename(cwd), pathFrom(cwd, file)].map(encodeURIComponent)
  return `jetbrains://idea/navigate/reference?project=${project}&path=${path}`
}
