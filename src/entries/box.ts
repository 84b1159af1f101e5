// `tapwright/box`: boxes and lines for the terminal, for people who write reporters.
import '../hosts/node/index.js'

export {
  getInnerWidth,
  makeBox,
  makeBoxAsync,
  makeHeader,
  makeStackedBoxes,
} from '../extensions/box/boxes.js'
export { makeHorizontalBoxes } from '../extensions/box/horizontal.js'
export { makeLine } from '../extensions/box/line.js'
export { logBox, logHeader, logLine } from '../extensions/box/log.js'
export type {
  AsyncBoxOptions,
  BoxOptions,
  BoxSection,
  HorizontalBoxOptions,
  LineOptions,
} from '../extensions/box/options.js'
export { terminalSize } from '../extensions/box/terminal.js'
