import { misuse } from '../../core/expect/errors.js'
import { print } from '../../core/values/print.js'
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

/** Reads `name`, `=name`, `~part`, `^except` or `*`. */
export function readTarget(text = '*'): Target {
  if (text === '*') return { text, exact: undefined, qualifier: '', matches: () => true }
  // In `===` the first character is no prefix, while `=*` is the way to name multiplication.
  const isBare = /^(?:={2,3}|=>|[=~^]|\^=)$/.test(text) || !/^[=~^]/.test(text)
  const [prefix, wanted] = isBare ? ['=', text] : [text.charAt(0), text.slice(1)]
  if (prefix === '~') {
    const qualifier = `with "${wanted}" in its name`
    return { text, exact: undefined, qualifier, matches: ({ name }) => name?.includes(wanted) === true }
  }
  const is: Target['matches'] = ({ name, spelling }) => name === wanted || spelling === wanted
  if (prefix === '=') return { text, exact: wanted, qualifier: '', matches: is }
  return { text, exact: undefined, qualifier: `other than ${wanted}`, matches: (node) => !is(node) }
}

/** Throws for a target that no name could match, behind which `Not:` would pass on any source. */
export function checkTarget({ text }: Target, inspection: string): void {
  if (text === '*' || NAME.test(text) || (inspection === 'Uses' && OPERATOR.test(text))) return
  throw misuse(`${print(text)} is no target for ${inspection}: write name, =name, ~part, ^except or *`)
}
