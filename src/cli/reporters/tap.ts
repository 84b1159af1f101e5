import { TapDocument } from '../../core/session.js'
import { type Output, palette, tapDocumentFor } from '../../hosts/node/output.js'
import { RUN_HEADING, type View } from './report.js'

/** Shows the run as one TAP document, in which each file starts with its name as a heading. */
export function tapView(output: Output, testsShareStdout: boolean): View {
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
    makeRoom: () => output.flush(),
  }
}
