// Captures and parses stacks in the form that V8 gives them, which all hosts have in common.
import type { Frame } from '../core/host.js'

const FRAME = /^\s+at (?:async )?(?:(.*?) \((.+):(\d+):(\d+)\)|(.+):(\d+):(\d+))$/

/** Records up to `limit` frames, from the caller of `callee` outwards. They become text when they are read. */
export function captureStack(callee: (...args: never[]) => unknown, limit: number): { stack?: unknown } {
  const holder = {}
  const usual = Error.stackTraceLimit
  // Without a limit the engine records no frames, and the program may be checking that none is set.
  if (typeof usual !== 'number') return holder
  try {
    Error.stackTraceLimit = limit
    Error.captureStackTrace(holder, callee)
    Error.stackTraceLimit = usual
  } catch {
    // `Error` is frozen, so the limit cannot be lowered.
    Error.captureStackTrace?.(holder, callee)
  }
  return holder
}

/** Every frame of an error or a capture, as the runtime wrote it. */
export function parseStack(holder: unknown): Frame[] {
  const { stack, message } = Object(holder)
  if (typeof stack !== 'string') return []
  // A message may quote another stack.
  const start = typeof message === 'string' ? stack.indexOf(message) : -1
  return stack
    .slice(start === -1 || !message.includes('\n') ? 0 : start + message.length)
    .split('\n')
    .flatMap((text) => {
      const match = text.length < 2000 ? FRAME.exec(text) : null
      if (!match) return []
      const [file = '', line, column] = match.slice(match[2] === undefined ? 5 : 2)
      const name = match[1]?.replace(/^Object\.(?=<anonymous>$)|^Object\.body$/, '') || '<anonymous>'
      return { name, file, line: Number(line), column: Number(column) }
    })
}
