import type { Site } from './results.js'
import type { Task } from './task.js'

/** The limit for async work, in milliseconds, where the user set none. */
export const DEFAULT_LIMIT = 30_000

/** One piece of the user's code, with the limit for the async work that it starts. */
export interface Work {
  /** Runs it. If this returns a promise, the task waits for that. */
  body(task: Task): unknown
  site: Site | undefined
  limit: number
}

/** How a test or a group was marked. */
export interface Marks {
  /** Why it is skipped. It may be empty. */
  skip?: string | undefined
  only?: boolean | undefined
}

interface Queued {
  /** The item after this one in its group. A list lets finished items go one by one. */
  next?: Item | undefined
  /** Called with the value when the item has run. */
  finish?: ((value: unknown) => void) | undefined
}

/** A test or an assertion, or a chore: set-up or clean-up that only shows when it fails. */
export interface Job extends Work, Marks, Queued {
  kind: 'test' | 'chore'
  name: string
  /** Whether the test is expected to make points of its own, under its own heading. */
  hasPoints?: boolean | undefined
  note?: string | undefined
  /** Set for a test that is no point itself, when it passes or is skipped, as in tape. */
  silent?: boolean
  /** For a chore, how many hooks had been declared before it. */
  hooksBefore?: number | undefined
}

/** A heading in its place on the queue. */
interface Header extends Queued {
  kind: 'header'
  text: string
}

/** Anything that waits on the queue. */
export type Item = Job | Header | Group

/** The four kinds of hook. */
export type HookKind = 'beforeAll' | 'afterAll' | 'beforeEach' | 'afterEach'

/** A hook, with its place among all hooks. */
export interface Hook extends Work {
  order: number
}

/** What belongs to one file, even when many share the process. */
export interface FileState {
  /** The heading of points that have no other. */
  title: string
  /** `test.timeout`. */
  timeout?: number | undefined
  focused?: boolean
  ranUnmarked?: boolean
}

/** A `describe` block, or the top level of a file: hooks, and a queue of items. */
export class Group implements Marks, Queued {
  readonly kind = 'group'
  readonly hooks: Record<HookKind, Hook[]> = { beforeAll: [], afterAll: [], beforeEach: [], afterEach: [] }
  /** The groups from the outermost down to this one. */
  readonly chain: Group[]
  /** The part of `chain` whose hooks apply here. */
  hookChain: Group[]
  /** The names in `chain`, joined. */
  readonly path: string
  next: Item | undefined
  finish: ((value: unknown) => void) | undefined
  skip: string | undefined
  only = false
  /** Whether a test or a group somewhere inside has `.only`. */
  hasMarks = false
  /** The text of the last `header` that ran here. */
  header: string | undefined
  /** The task of an async body, which may still declare more. */
  opening: Task | undefined
  /** Whether the group waits in its parent's queue, or is running. */
  queued = false
  /** Whether anything has run here since the last `afterAll`. */
  entered = false
  /** How many `beforeAll` hooks have run. */
  prepared = 0
  /** Set when a `beforeAll` hook failed. */
  broken = false
  first: Item | undefined
  private last: Item | undefined

  constructor(
    readonly name: string,
    readonly parent: Group | undefined,
    readonly file: FileState,
  ) {
    this.chain = [...(parent?.chain ?? []), this]
    this.hookChain = [...(parent?.hookChain ?? []), this]
    this.path = joinNames(parent?.path, name)
    this.skip = parent?.skip
  }

  /** The heading for points that have none of their own. */
  get heading(): string {
    if (this.header !== undefined) return this.header
    if (this.name !== '') return this.path
    return this.parent?.file === this.file ? this.parent.heading : this.file.title
  }

  /** The top level of this group's file. */
  get top(): Group {
    return this.parent?.file === this.file ? this.parent.top : this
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

  /** How many tests still wait here, at any depth. */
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
