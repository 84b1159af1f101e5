import type { Field } from '../../support/yaml.js'
import { withoutComments } from './tokens.js'

/**
 * The SQL in a field of an exercise, or `text` if that was read from a file for it. Throws if YAML has joined a
 * line to a comment. Other joined lines mean the same, and in a quoted text they are taken for a wrapped line.
 */
export function sqlOf(field: Field, text = field.text()): string {
  const { unfolded } = field
  if (unfolded !== undefined && withoutLayout(unfolded) !== withoutLayout(text))
    throw field.foldingError('SQL')
  // An accent may be saved as one character or as two, and the solution may come from another editor.
  return text.normalize()
}

function withoutLayout(sql: string): string {
  return withoutComments(sql).replace(/\s+/g, '')
}
