// What the programs for JavaScript and Prolog share. It runs in the solution's process, before the solution.
import { readFileSync, writeSync } from 'node:fs'
import type { EngineReport } from './protocol.js'

// Taken now, because the solution may replace them.
const write = writeSync
const { stringify } = JSON
const toBytes = Buffer.from.bind(Buffer) as (text: string) => Uint8Array

/** Writes to the output at once, so that it counts against the running case. */
export function print(bytes: Uint8Array): void {
  for (let done = 0; done < bytes.length; ) done += write(1, bytes, done)
}

/** Reads the job from stdin, which leaves nothing there for the solution. */
export function readJob<Job>(): { job: Job; report(...report: EngineReport): void } {
  const { token, ...job } = JSON.parse(readFileSync(0, 'utf8'))
  const report = (kind: string, first = '', second = '', third = ''): void => {
    // Part by part, since JSON would ask a list for its `toJSON`.
    print(toBytes(`${token}["${kind}",${stringify(first)},${stringify(second)},${stringify(third)}]\n`))
  }
  return { job, report }
}
