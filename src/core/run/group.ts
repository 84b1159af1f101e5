import type { FileState, TestRecord } from './file.js'
import type { Declaration, Group, HookKind, HookOrder, Marks, Step, Task } from './interface.js'

interface Queued {
  /** The item after this one in its group. In a linked list, each finished item can be freed at once. */
  next?: Item | undefined
  /** Called with the value when the item has run. */
  finish?: ((value: unknown) => void) | undefined
}

/** A declaration in its place on the queue. */
export interface QueuedDeclaration extends Declaration, Queued {
  /** For set-up, how many hooks had been declared before it. */
  hooksBefore?: number | undefined
  record?: TestRecord
}

/** The task of a group's body, with what the walk needs in order to wait for it. */
export interface Opening extends Task {
  startClock(): void
  stopClock(): void
  endStep(): boolean
}

/** A heading in its place on the queue. */
interface Header extends Queued {
  kind: 'header'
  text: string
}

/** Anything that waits on the queue. */
export type Item = QueuedDeclaration | Header | GroupState

/** A hook, with its place in the order in which all hooks were declared. */
interface Hook {
  step: Step
  order: number
}

/** A `describe` block, or the top level of a file: hooks, and a queue of items. */
export class GroupState implements Group, Marks, Queued {
  readonly kind = 'group'
  readonly hooks: Record<HookKind, Hook[]> = { beforeAll: [], afterAll: [], beforeEach: [], afterEach: [] }
  /** The hooks that run once, after the `afterAll` hooks. */
  readonly finalHooks: Step[] = []
  /** What extensions want undone when the group ends. */
  readonly cleanUps: (() => void)[] = []
  /** The groups from the outermost down to this one. */
  readonly chain: GroupState[]
  /** The part of `chain` whose hooks apply here. */
  hookChain: GroupState[]
  /** The names in `chain`, joined. */
  readonly path: string
  next: Item | undefined
  finish: ((value: unknown) => void) | undefined
  hookOrder: HookOrder = 'outer first'
  skip: string | undefined
  only = false
  /** Whether a test or a group somewhere inside has `.only`. */
  hasMarks = false
  /** The text of the last `header` that ran here. */
  header: string | undefined
  /** The task of the group's body. If that is async, it may still declare more. */
  opening: Opening | undefined
  /** Whether the group waits in its parent's queue, or is running. */
  queued = false
  /** Whether anything has run here since the last `afterAll`. */
  entered = false
  /** How many `beforeAll` hooks have run. */
  prepared = 0
  /** Set when a `beforeAll` hook failed. */
  broken = false
  private first: Item | undefined
  private last: Item | undefined

  constructor(
    readonly name: string,
    readonly parent: GroupState | undefined,
    readonly file: FileState,
  ) {
    this.chain = [...(parent?.chain ?? []), this]
    this.hookChain = [...(parent?.hookChain ?? []), this]
    this.path = joinNames(parent?.path, name)
    this.skip = parent?.skip
  }

  /** Node keeps the async context on each promise, and would print all of this with it. */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return '[Tapwright]'
  }

  get heading(): string {
    if (this.header !== undefined) return this.header
    if (this.name !== '') return this.path
    return this.parent?.file === this.file ? this.parent.heading : this.file.title
  }

  get top(): GroupState {
    return this.parent?.file === this.file ? this.parent.top : this
  }

  /** Whether nothing waits here. */
  get isEmpty(): boolean {
    return this.first === undefined
  }

  /** The names of the groups down to this one, and then `name`. */
  namesOf(name: string): string[] {
    return [...this.chain.map((group) => group.name).filter(Boolean), name]
  }

  /** This group's own hooks of a kind that follows tests, in the order in which they run. */
  hooksAfter(kind: 'afterEach' | 'afterAll'): Hook[] {
    return this.hookOrder === 'last first' ? this.hooks[kind].toReversed() : this.hooks[kind]
  }

  /** The `afterEach` hooks for a test in this group, in the order in which they run. */
  afterEachHooks(): Hook[] {
    const outerFirst = this.hookChain.filter((group) => group.hookOrder === 'outer first')
    const innerFirst = this.hookChain.filter((group) => group.hookOrder !== 'outer first').reverse()
    return [...outerFirst, ...innerFirst].flatMap((group) => group.hooksAfter('afterEach'))
  }

  /** Queues an item. A group that has already run goes back on its parent's queue. */
  add(item: Item): void {
    if (item.kind === 'group') item.queued = true
    if (this.last) this.last.next = item
    else this.first = item
    this.last = item
    if (!this.queued) this.parent?.add(this)
  }

  /** Takes the next item off the queue. */
  take(): Item | undefined {
    const item = this.first
    if (!item) return undefined
    this.first = item.next
    if (!this.first) this.last = undefined
    item.next = undefined
    return item
  }

  /** Skips all that still waits here, at any depth. */
  skipRest(reason: string): void {
    this.skip ??= reason
    for (let item = this.first; item; item = item.next) if (item.kind === 'group') item.skipRest(reason)
  }

  countTests(): number {
    let count = 0
    for (let item = this.first; item; item = item.next) {
      count += item.kind === 'group' ? item.countTests() : Number(item.kind === 'test')
    }
    return count
  }
}

/** Two levels of a heading as one. */
export function joinNames(outer: string | undefined, inner: string | undefined): string {
  return outer && inner ? `${outer} > ${inner}` : outer || inner || ''
}
