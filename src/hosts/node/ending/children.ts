import { hasLoaded } from '../output/capture.js'
import { process, realFs } from '../real.js'

/**
 * Whether this process may have started another, which could have written to the same stdout. Node
 * keeps no record of a synchronous child, so only Linux can rule one out once the module is loaded.
 */
export function mayHaveChildren(): boolean {
  if (!hasLoaded('child_process')) return false
  if (process.getActiveResourcesInfo?.().includes('ProcessWrap')) return true
  try {
    // The ninth field after the name counts the page faults of the children that have ended.
    return realFs.readFileSync('/proc/self/stat', 'utf8').split(') ').at(-1)?.split(' ')[8] !== '0'
  } catch {
    return true
  }
}
