import { createReadStream } from 'node:fs'
import { resolve } from 'node:path'
import { addAbortSignal } from 'node:stream'
import { now } from '../../core/run.js'
import { markedEncoding } from '../../support/text.js'
import { STDIN } from '../files/kinds.js'
import { titleOf } from '../reporters/report.js'
import type { Suite } from '../suite/suite.js'
import { TapStream } from './stream.js'

/** Enough bytes to tell the encoding. */
const MARK_BYTES = 4

/** Adds results that were printed earlier, from a `.tap` file or stdin, to the report. */
export async function readTapInput(file: string, { report, cwd, stop }: Suite): Promise<void> {
  const title = titleOf(file)
  const start = now()
  const stream = new TapStream(report, title)
  report.startFile(file)
  let problem: string | undefined
  let isDamaged = false
  try {
    const source = file === STDIN ? process.stdin : createReadStream(resolve(cwd, file))
    for await (const text of decoded(addAbortSignal(stop, source))) {
      isDamaged ||= text.includes('\ufffd')
      stream.push(text)
    }
  } catch (error) {
    problem = stop.aborted ? 'was not read to its end' : `cannot be read: ${(error as Error).message}`
  }
  if (isDamaged) report.warn(`${title} has characters that were not saved as UTF-8`)
  const broken = stream.end()
  problem ??= broken
  if (problem) report.fail(`${title} ${problem}`)
  report.endFile(now() - start)
}

/** PowerShell saves a redirected stream as UTF-16. A stray byte in a name is no reason to lose a verdict. */
async function* decoded(chunks: AsyncIterable<Buffer>): AsyncGenerator<string> {
  let start = Buffer.alloc(0)
  let decoder: InstanceType<typeof TextDecoder> | undefined
  for await (const chunk of chunks) {
    if (decoder) {
      yield decoder.decode(chunk, { stream: true })
      continue
    }
    start = Buffer.concat([start, chunk])
    if (start.length < MARK_BYTES) continue
    decoder = new TextDecoder(markedEncoding(start) ?? 'utf-8')
    yield decoder.decode(start, { stream: true })
  }
  yield decoder ? decoder.decode() : start.toString()
}
