// `--junit *.test.js` takes the first test for the report's name, so a file must prove that it may be replaced.
import { readFileSync, statSync } from 'node:fs'
import { shortPath } from '../../hosts/node/paths.js'
import { markedEncoding } from '../../support/text.js'
import { kindOf } from '../files/kinds.js'
import { UsageError } from '../settings/usage.js'

/** What XML allows around its root: the declaration and other instructions, a document type and comments. */
const OUTSIDE_ROOT = /^\s*(?:<\?[\s\S]*?\?>|<!DOCTYPE[^>]*>|<!--[\s\S]*?-->)/
const ROOT = /^<(testsuites?)(?:\s(?:[^>"']|"[^"]*"|'[^']*')*?)?(\/?)>/

/** Throws unless writing a JUnit report to `path` would lose nothing but an earlier one. */
export function checkJunitTarget(path: string): void {
  let mayReplace: boolean
  try {
    mayReplace = isReplaceable(path)
  } catch (error) {
    throw cannotWrite(error)
  }
  if (mayReplace) return
  throw new UsageError(
    `--junit would replace ${shortPath(path)}, which is not a JUnit report. ` +
      'Name a file for the report first, as in --junit junit.xml, or delete that one',
  )
}

/** The error to show for one from the file system. */
export function cannotWrite(error: unknown): Error {
  return new UsageError(`the file for --junit cannot be written: ${(error as Error).message}`)
}

function isReplaceable(path: string): boolean {
  const stats = statSync(path, { throwIfNoEntry: false })
  if (!stats) return true
  // A pipe or a terminal stores nothing, and writing to a folder fails by itself.
  if (!stats.isFile()) return !stats.isBlockDevice()
  // An empty file may come from `mktemp`. But an empty test or shard must stay, so that it fails the run.
  if (stats.size === 0) return kindOf(path) === 'other'
  const bytes = readFileSync(path)
  const encoding = markedEncoding(bytes) ?? 'utf-8'
  return encoding !== 'utf-32' && isJunitReport(new TextDecoder(encoding).decode(bytes))
}

/** Whether the text is one report, from any tool, and nothing else. It may have been cut short. */
function isJunitReport(text: string): boolean {
  const body = fromNextContent(text)
  const [startTag, name, closesItself] = ROOT.exec(body) ?? []
  if (startTag === undefined) return false
  const endTag = closesItself ? startTag : `</${name}>`
  const end = body.lastIndexOf(endTag)
  return end === -1 || fromNextContent(body.slice(end + endTag.length)) === ''
}

function fromNextContent(text: string): string {
  let rest = text
  while (OUTSIDE_ROOT.test(rest)) rest = rest.replace(OUTSIDE_ROOT, '')
  return rest.trim()
}
