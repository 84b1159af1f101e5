import type { Reporter } from '../../features/config.js'
import { checkReporter } from '../settings/config.js'

/**
 * Makes a reporter for the config's `reporter` key. What its methods print is all that goes to stdout.
 * @example createReporter({ onRunResult: ({ failed }) => console.log(`${failed} failed`) })
 */
export function createReporter(events: Reporter): Reporter {
  checkReporter(events)
  return events
}
