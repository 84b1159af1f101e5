import { palette } from '../../hosts/node/output/output.js'

/** The colours of the spec reporter. */
export type Colours = ReturnType<typeof import('picocolors').createColors>

/** The terminal's colours, or ones that change nothing. */
export function colours(): Colours {
  return palette() ?? require('picocolors').createColors(false)
}

/** A duration as a person would say it. */
export function duration(ms: number): string {
  if (ms < 999.5) return `${Math.round(ms)} ms`
  const seconds = Math.round(ms / 1000)
  return seconds < 60 ? `${(ms / 1000).toFixed(1)} s` : `${Math.floor(seconds / 60)} min ${seconds % 60} s`
}

/** The counts that are not zero, worst first, such as "1 failed". */
export function tally(counts: Record<'failed' | 'passed' | 'skipped', number>, paint: Colours): string[] {
  const tints = { failed: paint.red, passed: paint.green, skipped: paint.yellow }
  return (['failed', 'passed', 'skipped'] as const)
    .filter((outcome) => counts[outcome] > 0)
    .map((outcome) => tints[outcome](`${counts[outcome]} ${outcome}`))
}
