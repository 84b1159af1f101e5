import { misuse } from '../../core/matchers.js'
import { print } from '../../core/values.js'
import type { Language } from './language.js'
import type { CodeNode } from './tree.js'

/** What an inspection looks for. */
export interface Target {
  /** As it was written, such as `~sum`. It is `*` when there was none. */
  text: string
  /** The one name that it asks for, if it asks for just one. */
  exact: string | undefined
  /** For a point's name, such as `other than sum`. Empty for any name and for an exact one. */
  qualifier: string
  matches(node: Pick<CodeNode, 'name' | 'spelling'>): boolean
}

const OPERATOR = /^[-+*/%&|^<>=!?~]+$/
/** Wide enough for other languages, whose names may hold `-`, `?`, `!` or `'`. */
const NAME = /^[=~^]?[^\s:,|()[\]{}"*=~^+/%&<>]+$/
/** In Haskell and Prolog an operator is a name like any other, and may be made of any of these. */
const SYMBOLIC_NAME = /^[-!#$%&*+./<=>?@\\^|~:;]+$/
/** The operators whose first character is not a target's prefix. `=*` is the way to name multiplication. */
const BARE = /^(?:={2,3}|=>|[=~^]|\^=)$/
const BARE_SYMBOLIC = /^(?:[=~^]|==|=<<?|=[:\\@]=|=\.\.|\^\^)$/
/** Mulang's tests of an argument or a value, as in `Calls:WithTrue` and `Assigns:total:WithNumber:0`. */
const VALUE_MATCHER =
  /(?:^|:)(With(?:Anything|Char|False|Literal|Logic|Math|Nil|Nonliteral|Number|Reference|String|Symbol|True))(?::|$)/

function hasSymbolicNames(language: Language | undefined): boolean {
  return language === 'haskell' || language === 'prolog'
}

/** The target of an inspection that looks for text, in which no character is a prefix. */
export function textTarget(text: string | undefined, inspection: string): Target {
  if (!text) throw misuse(`${inspection} needs the text to look for: write ${inspection}:text`)
  return { text, exact: JSON.stringify(text), qualifier: '', matches: () => false }
}

/** Reads `name`, `=name`, `~part`, `^except` or `*`. */
export function readTarget(written: string | undefined, language: Language | undefined): Target {
  const text = written ?? '*'
  if (text === '*') return { text, exact: undefined, qualifier: '', matches: () => true }
  const isBare = (hasSymbolicNames(language) ? BARE_SYMBOLIC : BARE).test(text) || !/^[=~^]/.test(text)
  const [prefix, wanted] = isBare ? ['=', text] : [text.charAt(0), text.slice(1)]
  if (prefix === '~') {
    const qualifier = `with "${wanted}" in its name`
    const part = wanted.toLowerCase()
    return {
      text,
      exact: undefined,
      qualifier,
      matches: ({ name }) => name?.toLowerCase().includes(part) === true,
    }
  }
  const is: Target['matches'] = ({ name, spelling }) => name === wanted || spelling === wanted
  if (prefix === '=') return { text, exact: wanted, qualifier: '', matches: is }
  return { text, exact: undefined, qualifier: `other than ${wanted}`, matches: (node) => !is(node) }
}

/** Throws for a target that no name could match, behind which `Not:` would pass on any source. */
export function checkTarget({ text }: Target, inspection: string, language: Language | undefined): void {
  const problem = `${print(text)} is no target for ${inspection}`
  const matcher = VALUE_MATCHER.exec(text)?.[1]
  if (matcher) throw misuse(`${problem}: Mulang's value matchers are not supported, so leave out ${matcher}`)
  const isOperator = hasSymbolicNames(language)
    ? SYMBOLIC_NAME.test(text)
    : inspection === 'Uses' && OPERATOR.test(text)
  if (text === '*' || NAME.test(text) || isOperator) return
  throw misuse(`${problem}: write name, =name, ~part, ^except or *`)
}
