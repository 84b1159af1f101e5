// Works out the change to a source file that gives one inline snapshot a new text.
import type { Place } from '../../core/host.js'
import { argumentsAt, type WrittenArgument } from './arguments.js'
import { inlineTemplateOf } from './literal.js'

/** What the matcher got at run time, which the source must agree with. */
export interface InlineCall {
  name: string
  /** The index of the text among the matcher's arguments. */
  textAt: number
  written: string | undefined
  /** How many arguments the matcher got. */
  given: number
}

/** The part of a source from `start` to `end`, and what takes its place. */
export interface Splice {
  start: number
  end: number
  text: string
}

/** A name and the `(` of its call, with any spaces, comments and type arguments between them. */
const CALL = /([\p{ID_Continue}$]+)(?:\s|\/\*.*?\*\/|\?\.|<[^()]*>)*\(/gu
const LINE = /.*(?:\r\n|[\n\r\u2028\u2029]|$)/g

/** The call at `place`: the name that is called, where its `(` is, and the line that it is on. */
function callAt(source: string, place: Place): { callee: string; open: number; line: string } | undefined {
  const line = [...source.matchAll(LINE)][place.line - 1]
  if (!line) return undefined
  const offset = line.index + place.column - 1
  for (const { 0: whole, 1: callee = '', index } of source.slice(line.index).matchAll(CALL)) {
    const start = line.index + index
    // A column may be one short, since not every loader counts a byte-order mark.
    if (start > offset + 1) break
    const open = start + whole.length - 1
    if (offset <= open) return { callee, open, line: line[0].replace(/^\ufeff/, '') }
  }
  return undefined
}

/** The splice that makes `text` the snapshot of the call at `place`. Throws the reason if there is no safe one. */
export function spliceFor(source: string, place: Place, call: InlineCall, text: string): Splice {
  const { name, textAt, written, given } = call
  const notFound = new Error(`there is no plain call of ${name} here`)
  const found = callAt(source, place)
  if (!found) throw notFound
  const { callee, open, line } = found
  let args: WrittenArgument[]
  try {
    args = argumentsAt(source, open)
  } catch {
    throw new Error('the arguments of the call cannot be read. Move them into variables')
  }
  if (callee !== name && args[0]?.text !== name) throw notFound
  // `.is(name, ...)` has the name before the matcher's arguments, and `t(name, value, ...)` the value too.
  const before = callee === name ? 0 : callee === 'is' ? 1 : 2
  const lineEnd = /\r\n|\r|\n/.exec(line)?.[0] ?? /\r?\n/.exec(source)?.[0] ?? '\n'
  const literal = inlineTemplateOf(text, /^[ \t]*/.exec(line)?.[0] ?? '').replaceAll('\n', lineEnd)

  const notLiteral = new Error(
    'its text must be a plain string in the call itself, with no variable or spread',
  )
  if (args.some(({ isSpread }) => isSpread)) throw notLiteral
  if (given <= textAt) {
    const end = args.at(-1)?.end ?? open + 1
    return { start: end, end, text: args.length > 0 ? `, ${literal}` : literal }
  }
  const old = args
    .slice(before + textAt)
    .find((arg) =>
      written === undefined ? source.slice(arg.start, arg.end) === 'undefined' : arg.text === written,
    )
  if (!old) throw notLiteral
  return { start: old.start, end: old.end, text: literal }
}
