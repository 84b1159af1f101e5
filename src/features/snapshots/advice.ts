import { currentFile, currentRun } from '../../core/run.js'

/** What to do about a snapshot that is missing or differs. */
export function howToUpdate(): string {
  if (!currentRun()) return 'Snapshots are only written from inside a Tapwright test'
  const { title } = currentFile()
  const file = /^[\w./\\@][\w./\\@-]*$/.test(title) ? title : `'${title.replaceAll("'", "'\\''")}'`
  return `If the new text is right, run: npx tapwright --update-snapshots ${file}`
}
