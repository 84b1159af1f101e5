// The comments in which a test file asks for its environment.
import { entryAt, readSource } from '../../../loader/disk.js'
import { outlineOf } from '../../../loader/outline.js'

/** Where a pragma counts: in a block comment that starts the file, in any comment, or anywhere in the text. */
export type PragmaPlace = 'docblock' | 'comments' | 'anywhere'

/** What a file asks for. `ignored` is an environment that it names where that does not count. */
export interface Pragmas {
  name?: string | undefined
  options?: object | undefined
  ignored?: string | undefined
}

const NAME = /@(?:jest|vitest)-environment[ \t]+([\w@<>./-]+)/
const OPTIONS = /@(?:jest|vitest)-environment-options[ \t]+(\{.*\})/

/** The lines of the first comment that start with a pragma of Jest's, which are all that Jest reads. */
function docblockOf(source: string): string[] {
  const [, text = ''] = /^\s*\/\*\*?([\s\S]*?)\*\//.exec(source) ?? []
  return text.split('\n').filter((line) => /^\s*\*?\s*@jest-/.test(line))
}

/** The name of the environment that a file asks for, and the options for it. */
export function pragmasOf(file: string, place: PragmaPlace = 'comments'): Pragmas {
  const source = entryAt(file) === 'file' ? readSource(file) : ''
  // Most files need no lexer to show that they have none.
  if (!source.includes('-environment')) return {}
  const comments = (): string[] => outlineOf(file, source).pragmas
  const find = (pattern: RegExp, texts: string[]): string | undefined =>
    texts.map((text) => pattern.exec(text)?.[1]).find(Boolean)
  const texts = place === 'docblock' ? docblockOf(source) : place === 'comments' ? comments() : [source]
  const [name, options] = [find(NAME, texts), find(OPTIONS, texts)]
  const ignored = place === 'docblock' && name === undefined ? find(NAME, comments()) : undefined
  try {
    return { name, options: options && JSON.parse(options), ignored }
  } catch (error) {
    throw new SyntaxError(
      `the options for the environment in ${file} must be JSON: ${(error as Error).message}`,
    )
  }
}
