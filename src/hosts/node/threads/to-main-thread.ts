// A worker thread's end of the channel to the main thread.
import { BroadcastChannel, threadId } from 'node:worker_threads'
import { PROTOCOL } from '../../../core/host.js'
import type { Point, Printer } from '../../../core/session.js'

/** What a worker says to the main thread. */
export type WorkerNote =
  | { type: 'message'; topic: string; data: unknown }
  | { type: 'point'; point: Point }
  | { type: 'log'; line: string; heading: string }
  | { type: 'activity'; thread: number; title: string; busy: boolean }

const NAME = `tapwright results ${PROTOCOL}`

/** An end of the channel, which does not keep its thread alive. */
export function openChannel(): BroadcastChannel {
  const channel = new BroadcastChannel(NAME)
  channel.unref()
  return channel
}

/** The printer that hands results to the main thread. */
export function printer(title: string): Printer {
  const channel = openChannel()
  const post = (note: WorkerNote): void => channel.postMessage(note)
  return {
    heading() {},
    point: (point) => post({ type: 'point', point }),
    log: (line, heading) => post({ type: 'log', line, heading }),
    end: () => post({ type: 'activity', thread: threadId, title, busy: false }),
    onActivity: (busy) => post({ type: 'activity', thread: threadId, title, busy }),
  }
}

/** Leaves data for the code in the main thread that knows this topic. */
export function send(topic: string, data: unknown): void {
  openChannel().postMessage({ type: 'message', topic, data } satisfies WorkerNote)
}
