// `tapwright/box`: boxes and lines for the terminal, for people who write reporters.
import '../hosts/node/index.js'

export { makeBox, makeHeader, makeHorizontalBoxes, makeStackedBoxes } from '../extensions/box/boxes.js'
export { makeLine } from '../extensions/box/line.js'
export { logBox, logHeader, logLine } from '../extensions/box/log.js'
export type { BoxOptions, BoxSection, HorizontalBoxOptions, LineOptions } from '../extensions/box/options.js'
