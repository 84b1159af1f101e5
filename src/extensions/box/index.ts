// `tapwright/box`: boxes and lines for the terminal, for people who write reporters.
import '../../hosts/node/index.js'

export { makeBox, makeHeader, makeHorizontalBoxes, makeStackedBoxes } from './boxes.js'
export { makeLine } from './line.js'
export { logBox, logHeader, logLine } from './log.js'
export type { BoxOptions, BoxSection, HorizontalBoxOptions, LineOptions } from './options.js'
