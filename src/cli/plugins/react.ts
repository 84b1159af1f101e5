import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { type ReactSettings, SETTINGS_VARIABLE } from '../../extensions/react/settings.js'
import type { RunnerPlugin } from '../../features/config.js'
import { builtFile } from '../../hosts/node/paths.js'
import { BOOLEAN, checkKeys, FUNCTION, isRecord, TEXT, type ValueCheck } from '../settings/usage.js'

/** One call of `render`, `rerender` or `renderHook`. */
export interface RenderMetric {
  file: string
  componentName: string
  durationMs: number
}

/** The renders of a run. */
export interface MetricsSummary {
  /** How many renders there were. */
  totalCaptured: number
  /** How many of them are in `topSlowest`. */
  totalReported: number
  topSlowest: RenderMetric[]
}

/** Which renders to report, and how. */
interface MetricsOptions {
  /** The default is `true`. */
  enabled?: boolean | undefined
  /** How many to report. The default is 5. */
  topN?: number | undefined
  /** Faster renders are left out. The default is 0. */
  minDurationMs?: number | undefined
  /** Gets the summary, which is otherwise printed. */
  reporter?: ((summary: MetricsSummary) => unknown) | undefined
}

/** The options of `reactTestingPlugin`. */
export interface ReactTestingOptions {
  /** The DOM, or a module that makes one global. The default is `'happy-dom'`. */
  dom?: 'happy-dom' | 'jsdom' | { setupModule: string } | undefined
  /** The address of the DOM's window. The default is `http://localhost/`. */
  domUrl?: string | undefined
  /** Whether to report the slowest renders after the run. */
  metrics?: boolean | MetricsOptions | undefined
}

const NAME = 'reactTestingPlugin'
const RULES: Record<string, ValueCheck> = {
  dom: [
    "'happy-dom', 'jsdom' or { setupModule }",
    (value) => value === 'happy-dom' || value === 'jsdom' || (isRecord(value) && 'setupModule' in value),
  ],
  domUrl: ['a whole URL', (value) => typeof value === 'string' && URL.canParse(value)],
  metrics: ['true, false or an object', (value) => typeof value === 'boolean' || isRecord(value)],
}
const METRICS_RULES: Record<string, ValueCheck> = {
  enabled: BOOLEAN,
  topN: ['a whole number above 0', (value) => Number.isInteger(value) && (value as number) > 0],
  minDurationMs: ['a number of milliseconds', (value) => typeof value === 'number' && value >= 0],
  reporter: FUNCTION,
}

function summarise(lines: string, { topN = 5, minDurationMs = 0 }: MetricsOptions): MetricsSummary {
  // A process that was killed may have left a last line without its end.
  const all: RenderMetric[] = (lines.match(/^\{.*\}$/gm) ?? []).map((line) => JSON.parse(line))
  const topSlowest = all
    .filter(({ durationMs }) => durationMs >= minDurationMs)
    .sort((a, b) => b.durationMs - a.durationMs)
    .slice(0, topN)
  return { totalCaptured: all.length, totalReported: topSlowest.length, topSlowest }
}

function printSummary({ totalCaptured, totalReported, topSlowest }: MetricsSummary): void {
  console.log(`Slowest renders (${totalReported} of ${totalCaptured}):`)
  for (const { file, componentName, durationMs } of topSlowest)
    console.log(`${durationMs.toFixed(1).padStart(8)} ms  ${componentName}  ${file}`)
}

/**
 * Makes `.tsx` and `.jsx` tests run with a DOM and with React, and can report the slowest renders.
 * @example export default defineConfig({ plugins: [reactTestingPlugin({ dom: 'jsdom' })] })
 */
export function reactTestingPlugin(options: ReactTestingOptions = {}): RunnerPlugin {
  checkKeys(options, RULES, NAME)
  const { dom, domUrl, metrics: given = false } = options
  const metrics: MetricsOptions = typeof given === 'boolean' ? { enabled: given } : given
  checkKeys(metrics, METRICS_RULES, `the metrics of ${NAME}`)
  if (typeof dom === 'object') checkKeys(dom, { setupModule: TEXT }, `the dom of ${NAME}`)
  let metricsFile: string | undefined

  return {
    name: NAME,
    setup({ configs, cwd }) {
      const first = [builtFile('extensions/react/preload.js')]
      if (typeof dom === 'object') {
        if (dom.setupModule.startsWith('.') && !existsSync(resolve(cwd, dom.setupModule)))
          throw new Error(`the setupModule ${dom.setupModule} does not exist`)
        first.unshift(dom.setupModule)
      }
      // Ahead of the user's own modules, which may need the DOM. `--watch` sets up again for each run.
      configs.import = [...new Set([...first, ...configs.import])]
      if (metrics.enabled !== false) {
        metricsFile = join(mkdtempSync(join(tmpdir(), 'tapwright-react-')), 'renders')
        writeFileSync(metricsFile, '')
      }
      const settings: ReactSettings = { dom, domUrl, metricsFile, shared: configs.isolation === 'none' }
      process.env[SETTINGS_VARIABLE] = JSON.stringify(settings)
    },
    teardown() {
      if (metricsFile === undefined) return undefined
      const lines = readFileSync(metricsFile, 'utf8')
      rmSync(join(metricsFile, '..'), { recursive: true })
      metricsFile = undefined
      return (metrics.reporter ?? printSummary)(summarise(lines, metrics))
    },
  }
}
