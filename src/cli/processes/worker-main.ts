// The program of a worker. It waits for a job from the command, runs it, says how it ended, and waits again. The
// waiting blocks, so that no handle of ours is there for a file to see.

import { getHeapStatistics, takeCoverage } from 'node:v8'
import { type FileEnd, Worker } from '../../compat/jest/worker/worker.js'
import { Buffer, process, realFs } from '../../hosts/node/real.js'
import { JOBS_DESCRIPTOR, type WorkerJob } from './launch.js'

const { readSync, writeSync } = realFs
const { parse, stringify } = JSON
const exitNow: (code: number) => never = Reflect.get(process, 'reallyExit').bind(process)
const NEWLINE = 10
/** How far the heap may grow beyond twice its size after the first file. That leaves room for garbage. */
const HEAP_ROOM = 128 * 2 ** 20

const chunk = Buffer.allocUnsafe(2 ** 16)
let heapLimit: number | undefined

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

function hasHeapGrown(): boolean {
  const { used_heap_size: used, external_memory: external, heap_size_limit: most } = getHeapStatistics()
  // The next file must have nearly all the memory that a new process would.
  heapLimit ??= Math.min(2 * (used + external) + HEAP_ROOM, most / 4)
  return used + external > heapLimit
}

/** Tells the command how a file has ended. The listeners for `exit` have run by now. */
function report({ code, endsWorker }: FileEnd): void {
  const reason = endsWorker ?? (hasHeapGrown() ? 'filled the heap' : undefined)
  // A later file may have the process killed.
  if (!reason && process.env.NODE_V8_COVERAGE) takeCoverage()
  writeSync(JOBS_DESCRIPTOR, `${stringify({ __proto__: null, code, endsWorker: reason })}\n`)
  if (reason) exitNow(code)
}

async function main(): Promise<void> {
  const worker = new Worker()
  await worker.prepare()
  for (let job = readJob(); job; job = readJob()) {
    const { args, variables } = job
    process.argv.splice(1, Infinity, ...args)
    Object.assign(process.env, variables)
    // After the `await`, the async context is ours again, and not that of the file.
    await new Promise<void>((resolve) => {
      const onEnd = (end: FileEnd): void => resolve(report(end))
      setImmediate(() => worker.run(args[0] as string, args.at(-1) as string, onEnd))
    })
  }
  exitNow(0)
}

void main()
