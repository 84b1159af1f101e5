// The forms that print what they draw.
import { printError } from '../../core/failures.js'
import { isError, printThrown } from '../../core/values.js'
import { drawBox, readBox } from './boxes.js'
import { drawLine } from './line.js'
import { type BoxOptions, LINE_RULES, type LineOptions, readOptions, type TYPES } from './options.js'

const MAX_ERROR_LENGTH = 2000
const MAX_FRAMES = 10

type MessageType = keyof typeof TYPES
type Log<Options> = (message?: string | Error | Options) => void

/** Prints a drawing. Its methods `success`, `error`, `warning` and `info` add a colour and an icon. */
export type BoxLogger<Options> = Log<Options> & Record<MessageType, Log<Options>>

function logger<Options>(
  draw: (message: string | Options, type: MessageType | undefined) => string,
  describe: (error: Error) => string,
): BoxLogger<Options> {
  const log =
    (type?: MessageType): Log<Options> =>
    (message = '') =>
      console.log('%s', draw(isError(message) ? describe(message) : (message as string | Options), type))
  const typed = { success: log('success'), error: log('error'), warning: log('warning'), info: log('info') }
  return Object.assign(log(), typed)
}

function boxLogger(caller: string, defaults: BoxOptions): BoxLogger<BoxOptions> {
  return logger(
    (message, type) => drawBox(readBox(message, caller, { ...defaults, type }), caller),
    (error) => printError(error, MAX_ERROR_LENGTH, MAX_FRAMES),
  )
}

/**
 * Prints a box. An error is shown with its stack, without the frames of Node.
 * @example logBox.success('12 passed')
 */
export const logBox: BoxLogger<BoxOptions> = boxLogger('logBox', {})

/**
 * Prints a box with no left border.
 * @example logHeader.error('Failures')
 */
export const logHeader: BoxLogger<BoxOptions> = boxLogger('logHeader', { header: true })

/**
 * Prints a line across the terminal.
 * @example logLine.info('cart.test.js')
 */
export const logLine: BoxLogger<LineOptions> = logger<LineOptions>(
  (message, type) => drawLine({ type, ...readOptions(message, LINE_RULES, 'text', 'logLine') }),
  printThrown,
)
