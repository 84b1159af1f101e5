import { createColors } from 'picocolors'
import type { Diagnostic } from '../../core/session.js'
import { escapeLines } from '../../core/values.js'
import type { ReportedPoint } from '../../features/config.js'
import { failureLines } from './failure.js'

const COLUMNS = 160

/** A failure as a terminal shows it, but without its colours and its name, which a report has elsewhere. */
export function plainFailure(point: ReportedPoint, diagnostic: Diagnostic): string {
  const [, ...indented] = failureLines(point, diagnostic, COLUMNS, createColors(false))
  const text = indented.map((line) => line.slice(2)).join('\n')
  return text.trim() || escapeLines(diagnostic.message)
}
