// The limits on a source. A tree takes far more memory than its text, so the one on tokens is what guards the heap.
import { MAX_FILE_BYTES } from '../../support/text.js'

/** The densest source of this many tokens fits in a heap of `HEAP_MB`, in each language. */
const TOKENS_PER_HEAP = 250_000
const HEAP_MB = 512

/** The error for a source that is too large. */
export class SizeError extends RangeError {}

/** Throws if a source has too many characters. */
export function checkLength(source: string): void {
  if (source.length > MAX_FILE_BYTES)
    throw new SizeError(`the source is over the limit of ${MAX_FILE_BYTES / 2 ** 20} MB`)
}

/** Gives a function to call for each token, which throws when there are more than this process has memory for. */
export function tokenCounter(): () => void {
  let [count, limit] = [0, TOKENS_PER_HEAP]
  return () => {
    if (++count <= limit) return
    const { getHeapStatistics }: typeof import('node:v8') = require('node:v8')
    const heaps = Math.floor(getHeapStatistics().heap_size_limit / 2 ** 20 / HEAP_MB)
    limit = TOKENS_PER_HEAP * Math.max(heaps, 1)
    if (count > limit)
      throw new SizeError(
        `the source is over the limit of ${limit.toLocaleString('en')} tokens, which grows with Node's --max-old-space-size`,
      )
  }
}
