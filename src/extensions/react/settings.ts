import type { DomName } from '../dom/global.js'

/** How `reactTestingPlugin` tells the tests its options: as JSON in this environment variable. */
export const SETTINGS_VARIABLE = 'TAPWRIGHT_REACT'

/** The contents of `SETTINGS_VARIABLE`. */
export interface ReactSettings {
  dom?: DomName | { setupModule: string } | undefined
  domUrl?: string | undefined
  /** The file to which each render adds a `RenderMetric`, as a line of JSON. */
  metricsFile?: string | undefined
  /** Set when all test files share one process. */
  shared?: boolean | undefined
}

/** What the plugin has asked for. Without the plugin, nothing. */
export function readSettings(): ReactSettings {
  return JSON.parse(process.env[SETTINGS_VARIABLE] || '{}')
}
