import type { SideResult, Sides } from './protocol.js'
import { Sandbox } from './sandbox.js'

/** A declared case, in a list of all of them. */
interface Slot {
  sides: Sides
  timeout: number
  outcome?: Promise<SideResult>
  next?: Slot
}

const MAX_AHEAD = 8

/**
 * Has the worker run a few cases ahead of the queue, so that it is busy while this thread compares
 * and prints. A case can touch nothing but its own databases, so no test can tell.
 */
export class Schedule {
  private readonly sandbox = new Sandbox()
  private lastDeclared: Slot | undefined
  private lastRun: Slot | undefined
  private ahead = 0

  /** Declares a case, and gives the function that runs it. */
  add(sides: Sides, timeout: number): () => Promise<SideResult> {
    const slot: Slot = { sides, timeout }
    if (this.lastDeclared) this.lastDeclared.next = slot
    this.lastDeclared = slot
    return () => this.run(slot)
  }

  private run(slot: Slot): Promise<SideResult> {
    // Where a filter leaves cases out, running ahead would only waste time on them.
    this.ahead = this.lastRun?.next === slot ? Math.min(this.ahead + 1, MAX_AHEAD) : 0
    this.lastRun = slot
    const outcome = this.submit(slot)
    for (let count = 0, later = slot.next; later && count < this.ahead; count++, later = later.next) {
      void this.submit(later)
    }
    return this.sandbox.waitFor(outcome)
  }

  private submit(slot: Slot): Promise<SideResult> {
    slot.outcome ??= this.sandbox.submit(slot.sides, slot.timeout)
    return slot.outcome
  }
}
