// The program in which a solution in Prolog runs.
import { denyOtherWrites, print, readJob } from './child.js'
import type { PrologJob } from './prolog.js'
import { DRIVER } from './prolog-driver.js'
import { type EngineReport, MAX_PRINTED, OUT_OF_MEMORY } from './protocol.js'

const { job, report } = readJob<PrologJob>()

/** SWI-Prolog writes a byte at a time. What is left at the end of a case is too little to matter. */
const buffer = new Uint8Array(4096)
let filled = 0
function printByte(byte: number): void {
  buffer[filled++] = byte
  if (filled < buffer.length) return
  print(buffer)
  filled = 0
}

async function main(): Promise<void> {
  const start: typeof import('swipl-wasm') = require(job.swipl)
  const options = { arguments: ['-q'], stdin: () => null, stdout: printByte, stderr: printByte }
  const { FS, prolog } = await start(options)
  denyOtherWrites()
  FS.writeFile('/extra.pl', job.extra)
  FS.writeFile('/both.pl', ":- include('/extra.pl').\n:- include('/solution.pl').\n")
  FS.writeFile('/driver.pl', DRIVER)
  FS.writeFile('/solution.pl', job.source)
  prolog.call("load_files('/driver.pl', [])")

  /** Calls a predicate of the driver, and passes on its report. */
  const ask = (goal: string, input: Record<string, string>, failure: 'fatal' | 'unloadable'): void => {
    try {
      const { Report } = prolog.query(`tapwright:${goal}`, input).once() as { Report?: string[] }
      const parts = Report?.map((part) => String(part).slice(0, MAX_PRINTED))
      report(...((parts ?? [failure, 'the solution aborted']) as EngineReport))
    } catch (thrown) {
      const { name, message } = Object(thrown)
      const cause = name === 'ExitStatus' ? 'the solution called halt' : `SWI-Prolog stopped: ${message}`
      report(failure, /memory/i.test(message) ? OUT_OF_MEMORY : cause)
      process.exit()
    }
  }
  ask('load(Report)', {}, 'unloadable')
  for (const { run, gives = '' } of job.cases)
    ask('case(Run, Gives, Report)', { Run: run, Gives: gives }, 'fatal')
}

void main()
