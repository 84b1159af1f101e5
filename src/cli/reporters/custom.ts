import type { Reporter } from '../../features/config.js'
import { type Output, warn } from '../../hosts/node/output/output.js'
import { describeError } from '../settings/errors.js'

/** Shows the run through the user's reporter, which alone may write to stdout. `onError` must fail the run. */
export function customReporter(reporter: Reporter, output: Output, onError: () => void): Reporter {
  const write = (chunk: string | Uint8Array, ...rest: unknown[]): boolean => {
    output.write(typeof chunk === 'string' ? chunk : Buffer.from(chunk).toString())
    const done = rest.at(-1)
    if (typeof done === 'function') done()
    return true
  }
  const failed = new Set<string>()
  const forward =
    (event: keyof Reporter) =>
    (data: unknown): void => {
      if (!reporter[event] || failed.has(event)) return
      const captured = process.stdout.write
      process.stdout.write = write
      try {
        const result: unknown = reporter[event](data as never)
        if (result instanceof Promise)
          throw new Error('it returned a promise, but a reporter must be synchronous')
      } catch (error) {
        failed.add(event)
        warn(`the reporter failed in ${event}: ${describeError(error)}`)
        onError()
      } finally {
        process.stdout.write = captured
        output.flush()
      }
    }
  return {
    onRunStart: forward('onRunStart'),
    onFileStart: forward('onFileStart'),
    onPoint: forward('onPoint'),
    onLog: forward('onLog'),
    onFileResult: forward('onFileResult'),
    onRunResult: forward('onRunResult'),
  }
}
