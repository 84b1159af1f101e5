// The comments in which a test file asks for its environment.
import { entryAt, readSource } from '../../../loader/disk.js'
import { outlineOf } from '../../../loader/outline.js'

/** The name of the environment that a file asks for, and the options for it. */
export function pragmasOf(file: string): { name?: string | undefined; options?: object | undefined } {
  const source = entryAt(file) === 'file' ? readSource(file) : ''
  // Most files need no lexer to show that they have none.
  if (!source.includes('-environment')) return {}
  const { pragmas } = outlineOf(file, source)
  const find = (pattern: RegExp): string | undefined =>
    pragmas.map((comment) => pattern.exec(comment)?.[1]).find(Boolean)
  const options = find(/@(?:jest|vitest)-environment-options[ \t]+(\{.*\})/)
  try {
    return {
      name: find(/@(?:jest|vitest)-environment[ \t]+([\w@<>./-]+)/),
      options: options && JSON.parse(options),
    }
  } catch (error) {
    throw new SyntaxError(
      `the options for the environment in ${file} must be JSON: ${(error as Error).message}`,
    )
  }
}
