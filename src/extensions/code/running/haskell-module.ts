// Makes a solution and its `extra` into the module `Solution`, which exports all it declares, and adds the cases to
// its end. There they see what it imports too.
import type { RunCase } from './cases.js'
import type { CodeLine, ExerciseCode } from './protocol.js'

/** The text of the module, and how its lines relate to what the user wrote. */
export interface SolutionModule {
  text: string
  /** The case that a line of the text belongs to, or else the line that the user wrote. */
  ownerOf(line: number): RunCase | CodeLine
}

type Line = [text: string, owner: RunCase | CodeLine]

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
  code: ExerciseCode,
  cases: readonly RunCase[],
  typeOf: (each: RunCase) => string | undefined,
): SolutionModule {
  const solution = sectionsOf(code.source, false)
  const { indent } = solution
  const extra = sectionsOf(code.extra, true, indent)
  const lines: Line[] = [
    ...extra.pragmas,
    ...solution.pragmas,
    ['module Solution where', { line: 1, inExtra: false }],
    ...extra.imports,
    ...solution.imports,
    ...extra.declarations,
    ...solution.declarations,
  ]
  for (const [index, each] of cases.entries()) {
    const type = typeOf(each)
    const expressions = [each.run, each.gives].flatMap((code) =>
      code === undefined ? [] : ['((', ...code.split('\n'), type ? `) :: ${type})` : '))'],
    )
    const declaration = [
      `${caseName(index)} ${PREFIX}check = ${PREFIX}check`,
      ...expressions.map((line) => `  ${line}`),
      ';',
    ]
    for (const line of declaration) lines.push([indent + line, each])
  }
  return {
    text: lines.map(([text]) => `${text}\n`).join(''),
    ownerOf: (line) => (lines[Math.min(line, lines.length) - 1] as Line)[1],
  }
}

/** The lines of a source without its header, and the indentation of its declarations, which `wanted` replaces. */
function sectionsOf(source: string, inExtra: boolean, wanted?: string) {
  const { start, end, body, importsEnd } = outline(source)
  const lineAt = (offset: number): number => source.slice(0, offset).split('\n').length
  const blanksBefore = (offset: number): string =>
    source.slice(lineStart(source, offset), offset).replace(/[^\t]/gu, ' ')
  const indent = wanted ?? blanksBefore(body)
  const ownIndent = new RegExp(`^[ \\t]{0,${blanksBefore(body).length}}`)
  const lastLine = lineAt(source.trimEnd().length)
  const between = (from: number, to: number): Line[] => {
    const first = lineAt(from)
    return (blanksBefore(from) + source.slice(from, to))
      .split('\n')
      .map((text, index) => [
        wanted === undefined ? text : text.replace(ownIndent, wanted),
        { line: Math.min(first + index, lastLine), inExtra },
      ])
  }
  // An unfinished expression is an error at the next declaration, so each part ends with an empty one.
  const last: Line[] = body < source.length ? [[`${indent};`, { line: lastLine, inExtra }]] : []
  return {
    indent,
    pragmas: between(0, start),
    imports: between(end, importsEnd),
    declarations: [...between(importsEnd, source.length), ...last],
  }
}

function lineStart(source: string, offset: number): number {
  return offset === 0 ? 0 : source.lastIndexOf('\n', offset - 1) + 1
}

/** The offsets of `module ... where`, which is empty if there is none, of what follows it, and of the imports' end. */
function outline(source: string): { start: number; end: number; body: number; importsEnd: number } {
  const tokens = tokensOf(source)
  const next = (): Token => tokens.next().value ?? { text: '', offset: source.length }
  const columnOf = ({ offset }: Token): number => offset - lineStart(source, offset)
  let token = next()
  const start = token.offset
  let end = start
  if (token.text === 'module') {
    while (token.text !== 'where' && token.text !== '') token = next()
    // Without its `where`, the header stays for the compiler to refuse.
    if (token.text === '') return { start, end, body: start, importsEnd: start }
    end = token.offset + token.text.length
    token = next()
  }
  const first = token
  let importsEnd = end
  while (
    token.text === 'import' ||
    (token.text !== '' && token.text !== ';' && columnOf(token) > columnOf(first))
  ) {
    importsEnd = token.offset + token.text.length
    token = next()
  }
  return { start, end, body: first.offset, importsEnd }
}

interface Token {
  text: string
  offset: number
}

/** The tokens outside comments and pragmas. It knows no strings, since it is read no further than the imports. */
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
