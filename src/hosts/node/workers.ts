// The channel between worker threads that declare tests and the main thread.
import { BroadcastChannel, receiveMessageOnPort, threadId, type Worker } from 'node:worker_threads'
import { PROTOCOL } from '../../core/host.js'
import { type Point, runState } from '../../core/session.js'
import type { Destination } from './output.js'
import { beforeFinish, type Session } from './session.js'
import { currentSession } from './start.js'

type Note =
  | { type: 'point'; point: Point }
  | { type: 'log'; line: string; heading: string }
  | { type: 'activity'; thread: number; title: string; busy: boolean }

const NAME = `tapwright results ${PROTOCOL}`

/** The title of each worker that has tests on its queue, by the id of its thread. */
const busyWorkers = new Map<number, string>()
let inbox: BroadcastChannel | undefined

function open(): BroadcastChannel {
  const channel = new BroadcastChannel(NAME)
  channel.unref()
  return channel
}

/** In a worker: the destination that hands its results to the main thread. */
export function toMainThread(title: string): Destination {
  const channel = open()
  const send = (note: Note): void => channel.postMessage(note)
  return {
    printer: {
      heading() {},
      point: (point) => send({ type: 'point', point }),
      log: (line, heading) => send({ type: 'log', line, heading }),
      end: () => send({ type: 'activity', thread: threadId, title, busy: false }),
    },
    flush() {},
    onActivity: (busy) => send({ type: 'activity', thread: threadId, title, busy }),
  }
}

/** In the main thread: takes the results of a worker that has just been started. */
export function follow(worker: Worker): void {
  if (!inbox) {
    inbox = open()
    inbox.onmessage = (event) => take((event as { data: Note }).data)
    inbox.unref()
    beforeFinish.push(() => settle())
  }
  const thread = worker.threadId
  worker.once('exit', () => settle(thread))
}

function session(): Session {
  runState()
  return currentSession() as Session
}

function take(note: Note): void {
  if (note.type === 'point') session().forward(note.point)
  else if (note.type === 'log') session().note(note.line)
  else if (note.busy) busyWorkers.set(note.thread, note.title)
  else busyWorkers.delete(note.thread)
}

/** Takes what is still on its way, and fails the one thread, or any thread, that had tests left to run. */
function settle(ended?: number): void {
  const receive = (): { message: Note } | undefined => receiveMessageOnPort(inbox as never)
  for (let received = receive(); received; received = receive()) take(received.message)
  for (const [thread, title] of busyWorkers) {
    if (ended !== undefined && thread !== ended) continue
    busyWorkers.delete(thread)
    const message = `the worker thread of ${title} was ended before its tests were done`
    session().run.fail('a worker was cut short', { message })
  }
}
