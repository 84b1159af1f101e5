// The program of a worker. It waits for a job from the command, runs it, says how it ended, and waits again. The
// waiting blocks, so that no handle of ours is there for a file to see.
import { readSync, writeSync } from 'node:fs'
import { setImmediate } from 'node:timers'
import { getHeapStatistics, takeCoverage } from 'node:v8'
import { type FileEnd, Worker } from '../../compat/jest/worker/worker.js'
import { JOBS_DESCRIPTOR, type WorkerJob } from './launch.js'

const { Buffer, process } = globalThis
const { parse, stringify } = JSON
const exitNow: (code: number) => never = Reflect.get(process, 'reallyExit').bind(process)
const NEWLINE = 10

const worker = new Worker()
const chunk = Buffer.allocUnsafe(2 ** 16)

/** The next job, unless the command has closed the pipe. */
function readJob(): WorkerJob | undefined {
  let line = Buffer.alloc(0)
  while (line.at(-1) !== NEWLINE) {
    const length = readSync(JOBS_DESCRIPTOR, chunk)
    if (length === 0) return undefined
    line = Buffer.concat([line, chunk.subarray(0, length)])
  }
  return parse(line.toString())
}

function runNext(): void {
  const job = readJob()
  // The listeners for `exit` have run for each file.
  if (!job) exitNow(0)
  process.argv.splice(1, Infinity, ...job.args)
  Object.assign(process.env, job.variables)
  worker.run(job.args[0] as string, job.args.at(-1) as string, report)
}

function report(end: FileEnd): void {
  // A later file may have the process killed.
  if (!end.endsWorker && process.env.NODE_V8_COVERAGE) takeCoverage()
  if (process.env.TW_DEBUG)
    writeSync(
      2,
      `${process.pid} ${stringify(end)} heap ${getHeapStatistics().used_heap_size >> 20} rss ${process.memoryUsage.rss() >> 20}\n`,
    )
  writeSync(JOBS_DESCRIPTOR, `${stringify(end)}\n`)
  if (end.endsWorker) exitNow(end.code)
  startInFreshContext()
}

// Each file starts in the async context that the worker began with, and not in that of the file before.
let startInFreshContext = (): void => {}

async function main(): Promise<void> {
  await worker.prepare()
  for (;;) {
    setImmediate(runNext)
    await new Promise<void>((resolve) => {
      startInFreshContext = resolve
    })
  }
}

void main()
