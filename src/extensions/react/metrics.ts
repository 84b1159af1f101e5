import { appendFileSync } from 'node:fs'
import { currentRun } from '../../core/run.js'
import { shortPath } from '../../hosts/node/paths.js'
import { readSettings } from './settings.js'

const { metricsFile } = readSettings()
// Taken now, because a test may fake the clock.
const now = performance.now.bind(performance)

/** The name of the component at the top of `ui`, through `memo` and `forwardRef`. */
export function nameOf(ui: unknown): string {
  const { type } = Object(ui)
  if (typeof type === 'string') return type
  if (type === Symbol.for('react.fragment')) return 'Fragment'
  const { displayName, name, render, type: inner } = Object(type)
  return displayName || name || ((render ?? inner) ? nameOf({ type: render ?? inner }) : 'Anonymous')
}

/** Runs a render, and notes how long it took if the plugin wants to know. */
export function measured(componentName: string, render: () => void): void {
  const start = now()
  render()
  if (metricsFile === undefined) return
  const durationMs = now() - start
  const file = currentRun()?.group.file.title ?? shortPath(process.argv[1] ?? '')
  try {
    // One short append is atomic, so the processes of a run can share the file.
    appendFileSync(metricsFile, `${JSON.stringify({ file, componentName, durationMs })}\n`)
  } catch (error) {
    // The report has been made, and this render came after it.
    if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw error
  }
}
