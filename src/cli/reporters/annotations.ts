import { resolve } from 'node:path'
import { escapeControls } from '../../core/values.js'
import type { Reporter } from '../../features/config.js'
import { pathFrom } from '../../hosts/node/paths.js'
import { fullName } from './failure.js'
import { plainFailure } from './plain.js'

/** Turns each failure into a workflow command, which GitHub Actions shows at the failing line. */
export function annotations(cwd: string, write: (text: string) => void): Reporter {
  // GitHub wants paths from the root of the repository, and the command may run in a package below it.
  const root = process.env.GITHUB_WORKSPACE || cwd
  return {
    onPoint(point) {
      const { diagnostic, place } = point
      if (!diagnostic) return
      const path = place?.file ?? point.file
      const file = path && escapeControls(pathFrom(root, resolve(cwd, path)))
      const properties = Object.entries({
        file,
        line: place?.line,
        col: place?.column,
        title: fullName(point),
      })
        .filter(([, value]) => value)
        .map(([name, value]) => `${name}=${encode(`${value}`, /[%:,]/g)}`)
      // A command only counts at the start of a line, and a test may have left one unfinished.
      write(`\n::error ${properties.join(',')}::${encode(plainFailure(point, diagnostic), /[%\n]/g)}\n`)
    },
  }
}

function encode(text: string, special: RegExp): string {
  return text.replace(special, (char) => encodeURIComponent(char))
}
