// Node's timers, made of those of a browser. They are the library's own, and no test sees or fakes them.
import type { Host, Timer } from '../../core/host.js'
import { context } from './context.js'
import { real } from './real.js'

/** A page does not end for want of timers, so `ref` and `unref` have nothing to do. */
class Timeout implements Timer {
  id = 0

  constructor(
    private readonly callback: () => void,
    private readonly delay: number,
  ) {}

  ref(): Timer {
    return this
  }

  unref(): Timer {
    return this
  }

  refresh(): Timer {
    real.clearTimeout(this.id)
    this.id = real.setTimeout(this.callback, this.delay)
    return this
  }
}

const immediates: (() => void)[] = []
let channel: MessageChannel | undefined

/** A message takes one turn of the event loop, where a chain of timeouts would take 4 ms for each. */
function setImmediate(callback: () => void): void {
  if (!channel) {
    channel = new real.MessageChannel()
    channel.port1.onmessage = () => immediates.shift()?.()
  }
  immediates.push(context.bind(callback))
  channel.port2.postMessage(undefined)
}

/** The timers of the host. */
export const timers: Host['timers'] = {
  setTimeout: (callback, delay) => new Timeout(context.bind(callback), delay).refresh(),
  clearTimeout: (timer) => real.clearTimeout((timer as Timeout | undefined)?.id),
  setImmediate,
  nextTick: (callback) => real.queueMicrotask(context.bind(callback)),
  now: real.now,
}
