// The runner of GitHub Actions obeys a line that starts with `::` once it is trimmed, and `##[` anywhere. Its
// `stop-commands` token is no help: it would be no TAP, and would race with the annotations on stderr.
import { process } from '../real.js'

/** Whether the runner reads our output. `GITHUB_ACTIONS` may have been emptied, to turn annotations off. */
const IS_READ_BY_GITHUB = process.env.GITHUB_ACTIONS === 'true' || Boolean(process.env.GITHUB_RUN_ID)

/** The runner compares text by the rules of a language, which pass over invisible characters. */
const INVISIBLE = String.raw`\p{Cf}\p{Default_Ignorable_Code_Point}`
const LINE_COMMAND = String.raw`^([\t\p{Zs}${INVISIBLE}]*):(?=[${INVISIBLE}]*:)`
const INLINE_COMMAND = String.raw`(#[${INVISIBLE}]*#[${INVISIBLE}]*)\[`

/** Under GitHub Actions, spoils each workflow command in whole lines of text with a full-width character. */
export function defuseWorkflowCommands(text: string): string {
  if (!IS_READ_BY_GITHUB) return text
  return text
    .replace(new RegExp(LINE_COMMAND, 'gmu'), '$1\uff1a')
    .replace(new RegExp(INLINE_COMMAND, 'gu'), '$1\uff3b')
}
