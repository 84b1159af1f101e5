import type { Field } from '../../support/yaml.js'
import { LANGUAGES, type Language, loadLanguage } from './language.js'
import { parseProgram } from './parse.js'

/** Throws if the source means something else because YAML has joined its lines. */
export async function checkFolding(source: Field, language: Language): Promise<void> {
  const { unfolded } = source
  if (unfolded === undefined) return
  await loadLanguage(language)
  const meant = outline(unfolded, language)
  if (meant !== undefined && meant === outline(source.text(), language)) return
  // If the lines do not parse as they stand, a long one was wrapped or the code is wrong, and joining them hides
  // nothing. The exception is a comment, which would take the mistake with it.
  const hasOpenComment = new RegExp(`${LANGUAGES[language].comment}.*\\n.*\\S`).test(unfolded)
  if (meant !== undefined || hasOpenComment) throw source.foldingError('code')
}

/** All that the inspections can see of a source, or nothing if it does not parse. */
function outline(source: string, language: Language): string | undefined {
  try {
    const { nodes } = parseProgram(source, { language }).whole
    return JSON.stringify(
      nodes.map(({ kind, name, spelling, children }) => [kind, name, spelling, children?.length]),
    )
  } catch {
    return undefined
  }
}
