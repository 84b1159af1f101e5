// Makes a solution into the module `Solution`, which exports all it declares, and adds the cases to its end. There
// they see what it imports too.
import type { RunCase } from './cases.js'

/** The text of the module, and how its lines relate to what the user wrote. */
export interface SolutionModule {
  text: string
  /** The case that a line of the text belongs to, or else the line of the solution. */
  ownerOf(line: number): RunCase | number
}

/** Starts each name that is added, so that none is the solution's. */
export const PREFIX = "tapwright'"

/** The name under which the module declares a case. */
export function caseName(index: number): string {
  return `${PREFIX}case${index}`
}

/**
 * Each case becomes a function that hands its expressions to a check. `typeOf` gives a type for a case that does
 * not settle its own.
 */
export function solutionModule(
  source: string,
  cases: readonly RunCase[],
  typeOf: (each: RunCase) => string | undefined,
): SolutionModule {
  const { start, end, body } = findHeader(source)
  const lineAt = (offset: number): number => source.slice(0, offset).split('\n').length
  const blankTo = (from: number, to: number): string => source.slice(from, to).replace(/[^\n\t]/gu, ' ')
  const lineStart = (offset: number): number => source.slice(0, offset).lastIndexOf('\n') + 1
  // The new header takes a line of its own, so that no declaration changes its column.
  const lines =
    `${source.slice(0, start)}module Solution where\n${blankTo(lineStart(start), end)}${source.slice(end)}`.split(
      '\n',
    )
  const indent = blankTo(lineStart(body), body)
  // An unfinished expression is an error at the next declaration, so each part ends with an empty one.
  lines.push(`${indent};`)
  const owners = new Map<number, RunCase>()
  for (const [index, each] of cases.entries()) {
    const type = typeOf(each)
    const expressions = [each.run, each.gives].flatMap((code) =>
      code === undefined ? [] : ['((', ...code.split('\n'), type ? `) :: ${type})` : '))'],
    )
    const name = caseName(index)
    const declarations = [
      `${name} ${PREFIX}check = ${PREFIX}check`,
      ...expressions.map((line) => `  ${line}`),
      ';',
    ]
    for (const line of declarations) owners.set(lines.push(indent + line), each)
  }
  const [headerLine, lastLine] = [lineAt(start), lineAt(source.trimEnd().length)]
  return {
    text: `${lines.join('\n')}\n`,
    ownerOf: (line) => owners.get(line) ?? Math.min(line > headerLine ? line - 1 : line, lastLine),
  }
}

/** Where `module ... where` starts and ends, which is the same place if there is none, and where the body starts. */
function findHeader(source: string): { start: number; end: number; body: number } {
  const tokens = tokensOf(source)
  const next = (): Token => tokens.next().value ?? { text: '', offset: source.length }
  const first = next()
  if (first.text !== 'module') return { start: first.offset, end: first.offset, body: first.offset }
  let last = next()
  while (last.text !== 'where' && last.text !== '') last = next()
  // Without its `where`, the header stays for the compiler to refuse.
  const end = last.text === '' ? first.offset : last.offset + last.text.length
  return { start: first.offset, end, body: next().offset }
}

interface Token {
  text: string
  offset: number
}

/** The tokens outside comments and pragmas. It knows no strings, since none can come before the body. */
function* tokensOf(source: string): Generator<Token, undefined> {
  const token = /\{-|--+(?![-!#$%&*+./<=>?@\\^|~:]).*|[\p{L}\p{N}_']+|[-!#$%&*+./<=>?@\\^|~:]+|\S/gu
  const bracket = /\{-|-\}/g
  for (let match = token.exec(source); match; match = token.exec(source)) {
    const [text] = match
    if (text === '{-') {
      bracket.lastIndex = token.lastIndex
      for (let depth = 1; depth > 0; ) {
        const found = bracket.exec(source)
        if (!found) return void (yield { text, offset: match.index })
        depth += found[0] === '{-' ? 1 : -1
      }
      token.lastIndex = bracket.lastIndex
    } else if (!/^--+(?![-!#$%&*+./<=>?@\\^|~:])/.test(text)) yield { text, offset: match.index }
  }
}
