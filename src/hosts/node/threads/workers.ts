// The main thread's end of the channel from worker threads that declare tests.
import { type BroadcastChannel, receiveMessageOnPort, type Worker } from 'node:worker_threads'
import { runState } from '../../../core/session.js'
import { beforeFinish, type Session } from '../session.js'
import { currentSession } from '../start.js'
import { fromWorkers } from './threads.js'
import { openChannel, type WorkerNote } from './to-main-thread.js'

/** The title of each worker that has tests on its queue, by the id of its thread. */
const busyWorkers = new Map<number, string>()
let inbox: BroadcastChannel | undefined

/** Takes the results of a worker that has just been started. */
export function follow(worker: Worker): void {
  if (!inbox) {
    inbox = openChannel()
    inbox.onmessage = (event) => take((event as { data: WorkerNote }).data)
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

function take(note: WorkerNote): void {
  const { messages } = fromWorkers
  fromWorkers.hadTests = true
  if (note.type === 'message') messages.set(note.topic, [...(messages.get(note.topic) ?? []), note.data])
  else if (note.type === 'point') session().forward(note.point)
  else if (note.type === 'log') session().note(note.line)
  else if (note.busy) busyWorkers.set(note.thread, note.title)
  else busyWorkers.delete(note.thread)
}

/** Takes what is still on its way, and fails the one thread, or any thread, that had tests left to run. */
function settle(ended?: number): void {
  const receive = (): { message: WorkerNote } | undefined => receiveMessageOnPort(inbox as never)
  for (let received = receive(); received; received = receive()) take(received.message)
  for (const [thread, title] of busyWorkers) {
    if (ended !== undefined && thread !== ended) continue
    busyWorkers.delete(thread)
    const message = `the worker thread of ${title} was ended before its tests were done`
    session().run.fail('a worker was cut short', { message })
  }
}
