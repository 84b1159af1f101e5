// Reads source code as tokens, so that a comment or a string is never taken for code. It is loaded at first use, and
// needs nothing else of the core, so the loader can use it alone.
import jsTokens from 'js-tokens'

/** A token that is neither white space nor a comment. */
export interface CodeToken {
  type: string
  value: string
  /** How many brackets are open around it. A bracket does not count itself. */
  depth: number
  start: number
  /** Whether it is a string, a template or a regular expression that lacks its end. */
  isOpen?: boolean
}

const NO_CODE = [
  'WhiteSpace',
  'LineTerminatorSequence',
  'MultiLineComment',
  'SingleLineComment',
  'HashbangComment',
]

/** The tokens of any JavaScript or TypeScript, even with syntax errors. `onComment` gets the text of each comment. */
export function* tokensOf(
  source: string,
  jsx = false,
  onComment?: (text: string) => void,
): Generator<CodeToken> {
  let depth = 0
  let start = 0
  for (const token of jsTokens(source, { jsx })) {
    const { type, value } = token
    const isBracket = type.endsWith('Punctuator') && value.length === 1
    if ((isBracket && ')]}'.includes(value)) || type === 'TemplateTail') depth--
    if (!NO_CODE.includes(type))
      yield { type, value, depth, start, isOpen: 'closed' in token && !token.closed }
    else if (type.endsWith('Comment')) onComment?.(value)
    if ((isBracket && '([{'.includes(value)) || type === 'TemplateHead') depth++
    start += value.length
  }
}

/** The tokens of each parameter in a function's source, and those that follow the parameters. */
export function partsOfFunction(source: string): { parameters: CodeToken[][]; body: Iterable<CodeToken> } {
  const body = tokensOf(source)
  const parameters: CodeToken[][] = []
  let last: CodeToken | undefined
  let isInList = false
  // `for...of` would close the generator on the way out.
  for (let token = body.next().value; token; token = body.next().value) {
    const mark = token.depth === 0 && token.value
    if (mark === '=>') return { parameters: last ? [[last]] : [], body }
    if (mark === ')') break
    if (mark === '(' || (isInList && token.depth === 1 && token.value === ',')) parameters.push([])
    else if (isInList) parameters.at(-1)?.push(token)
    isInList ||= mark === '('
    last = token
  }
  return { parameters: parameters.filter(({ length }) => length > 0), body }
}

/** The `#private` members of a class's instances that its code uses, and whether each is a method. */
export function privateMembersOf(source: string): { isMethod: boolean }[] {
  const tokens = [...tokensOf(source)]
  const before = (index: number, back = 1): string | undefined => tokens[index - back]?.value
  const isAccess = (index: number): boolean => before(index) === '.' || before(index) === '?.'
  const places = tokens.flatMap(({ type }, index) => (type === 'PrivateIdentifier' ? index : []))
  const used = new Set(places.filter(isAccess).map((index) => tokens[index]?.value))
  return places.flatMap((index) => {
    const { value, depth } = tokens[index] as CodeToken
    const next = tokens[index + 1]?.value
    let back = 1
    while (['get', 'set', 'async', '*'].includes(before(index, back) as string)) back++
    const isMember = depth === 1 && !isAccess(index) && next !== 'in' && before(index, back) !== 'static'
    return isMember && used.has(value) ? { isMethod: next === '(' && before(index) !== 'get' } : []
  })
}
