import { type AnyNode, type Program, parse } from 'acorn'
import { convert } from './estree.js'
import type { Parser } from './tree.js'

type ParseError = SyntaxError & { pos: number; loc?: { line: number; column: number } }

/** Neither goal takes all programs: only a module can import, and only a script can be sloppy. */
function parseEither(source: string): Program {
  const errors: ParseError[] = []
  for (const sourceType of ['module', 'script'] as const) {
    try {
      return parse(source, { ecmaVersion: 'latest', sourceType, locations: true })
    } catch (error) {
      errors.push(error as ParseError)
    }
  }
  // The goal that got further is the one that was meant.
  const { message, loc } = errors.reduce((a, b) => (b.pos > a.pos ? b : a))
  const place = loc ? ` on line ${loc.line}, column ${loc.column + 1}` : ''
  throw new SyntaxError(message.replace(/ \(\d+:\d+\)$/, '') + place)
}

/** The parser for JavaScript. */
export const javascript: Parser = {
  parse(source) {
    const statements = parseEither(source).body.filter((node: AnyNode) => node.type !== 'EmptyStatement')
    try {
      return { kind: 'other', children: statements.map(convert) }
    } catch (error) {
      throw error instanceof RangeError ? new SyntaxError('the code is nested too deeply') : error
    }
  },
}
