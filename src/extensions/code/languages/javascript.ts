import { Parser as Acorn, type AnyNode, type Program, type Token } from 'acorn'
import { SizeError, tokenCounter } from '../size.js'
import type { CodeNode, Parser } from '../tree.js'
import { convert } from './estree.js'

type ParseError = SyntaxError & { pos: number; loc?: { line: number; column: number } }

/** Parses a module or else a script. Neither takes all programs: only a module can import, and only a script can use `with`. */
export function parseEither(acorn: typeof Acorn, source: string): Program {
  const errors: ParseError[] = []
  for (const sourceType of ['module', 'script'] as const) {
    try {
      return acorn.parse(source, {
        ecmaVersion: 'latest',
        sourceType,
        locations: true,
        onToken: countEachOnce(),
      })
    } catch (error) {
      if (error instanceof SizeError) throw error
      errors.push(error as ParseError)
    }
  }
  // The attempt that got further is the one that the author meant.
  const { message, loc } = errors.reduce((a, b) => (b.pos > a.pos ? b : a))
  const place = loc ? ` on line ${loc.line}, column ${loc.column + 1}` : ''
  throw new SyntaxError(message.replace(/ \(\d+:\d+\)$/, '') + place)
}

/** The plugin for TypeScript may go back and read a token again. */
function countEachOnce(): (token: Token) => void {
  const countToken = tokenCounter()
  let furthest = 0
  return ({ start, end }) => {
    if (start < furthest || start === end) return
    furthest = end
    countToken()
  }
}

/** The neutral tree of a program. */
export function convertStatements({ body }: Program): CodeNode {
  return {
    kind: 'other',
    children: body.filter((node: AnyNode) => node.type !== 'EmptyStatement').map(convert),
  }
}

/** The parser for JavaScript. */
export const javascript: Parser = { parse: (source) => convertStatements(parseEither(Acorn, source)) }
