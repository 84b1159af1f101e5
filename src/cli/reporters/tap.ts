import { TapDocument } from '../../core/session.js'
import type { Reporter } from '../../features/config.js'
import { type Output, palette, tapDocumentFor } from '../../hosts/node/output/output.js'
import { RUN_HEADING } from './report.js'

/** Shows the run as one TAP document, in which each file starts with its name as a heading. */
export function tapReporter(output: Output, testsShareStdout: boolean): Reporter {
  const document = testsShareStdout
    ? tapDocumentFor(output)
    : new TapDocument((text) => output.write(text), palette())
  return {
    onFileStart: ({ file }) => document.heading(file),
    onHeading: (text) => document.heading(text),
    onPoint(point) {
      document.point(point)
      if (point.diagnostic) output.flush()
    },
    onLog: ({ line, heading }) => document.log(line, heading),
    onRunResult() {
      document.end(RUN_HEADING)
      output.flush()
    },
    beforeStderr: () => output.flush(),
  }
}
