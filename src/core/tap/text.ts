import { escapeControls, splitColours } from '../values/escape.js'

/** Text with none of these is safe as it is, which is nearly every name. */
const SUSPECT = /[^ -~]|[#!]|^[ -]|[ {]$|^$/

/** tap-arc stops at these words wherever they stand. */
export function defuseBailOut(text: string): string {
  return text.replace(/(bail out)!/gi, '$1\uff01')
}

function oneLine(text: string): string {
  return defuseBailOut(escapeControls(text).trim())
}

/** A point's name, which no reporter will take for a directive, a trailer or a subtest. */
export function pointName(name: string, skipped: boolean): string {
  if (!SUSPECT.test(name)) return name
  const safe = oneLine(name)
    .replace(skipped ? /#/g : /#(?=\s*(?:skip|todo|time=|\w+\s+\d))/gi, '\uff03')
    .replace(/\{$/, '\uff5b')
  return safe.startsWith('-') ? `- ${safe}` : safe || '(no name)'
}

/** The directive of a skipped point. */
export function skipDirective(reason: string): string {
  const safe = oneLine(reason).replaceAll('#', '\uff03').replace(/\{$/, '\uff5b')
  if (safe === '') return '# SKIP'
  return /^\d/.test(safe) ? `# SKIP (${safe})` : `# SKIP ${safe}`
}

/** A heading's text, quoted where a reporter would take it for a count or a subtest. */
export function headingText(text: string): string {
  const safe = oneLine(text).replace(/#(?=\s*\w+\s+\d)/g, '\uff03')
  return /^(?:$|ok|skip|todo|tests|test count|pass|fail|subtest|time=|\w+\s+\d+$)/i.test(safe)
    ? `"${safe}"`
    : safe
}

/** One line of the user's own output. It keeps its tabs, and its colours on a terminal. */
export function logLine(line: string, coloured: boolean): string {
  const parts = splitColours(line).map((part, index) => {
    if (index % 2 === 1) return coloured ? part : ''
    return part.split('\t').map(escapeControls).join('\t')
  })
  return `| ${defuseBailOut(parts.join(''))}`
}
