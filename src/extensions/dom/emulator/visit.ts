import type { Site, Task } from '../../../core/run.js'
import { failRunningTest } from '../report.js'
import type { Source } from '../source.js'
import { type Inner, key } from './happy-dom.js'

/** Answers a page's request. Without a response, the request is refused. */
type Fetcher = (request: Request) => unknown

/** What the owner of a page decides. */
export interface PageOwner {
  scripts: boolean
  size?: { width: number; height: number } | undefined
  fetch?: Fetcher | undefined
  /** What to do about a refused request, for its error. */
  advice?: string | undefined
  /** Set where someone else watches the window's `error` events, and fails the test for them. */
  watchesErrors?: boolean | undefined
  /** Set for a page that is only there to be read: what it does fails no test. */
  inert?: boolean | undefined
  /** Set where the tests fire `load` themselves. */
  skipsLoadEvent?: boolean | undefined
  /** For a page that holds its tests: whether the code that is running is that of this test. */
  isTestCode?(task: Task): boolean
  /** Called with the page's window before it is parsed, and with that of each frame. */
  prepare?(window: Window & typeof globalThis, isFrame: boolean): void
  /** Called with the page that answered a link or a form. */
  navigated?(source: Source): void
}

/** A place in a page's source, counted from 0 as `node:vm` does. */
export interface ScriptOrigin {
  filename: string
  lineOffset: number
  columnOffset: number
}

/** The start of a file, or of code that is in none. */
export function startOf(filename: string): ScriptOrigin {
  return { filename, lineOffset: 0, columnOffset: 0 }
}

/** What all windows of one loaded page share. */
export class Visit {
  window: Inner
  parsed = false
  loading = true
  closed = false
  /** The requests that have no reply yet. */
  readonly requests = new Set<Promise<unknown>>()
  /** The modules that have started, each of which ends after its last top-level `await`. */
  readonly modules: Promise<unknown>[] = []
  /** The scripts, links and styles of the page, in the order of its source. */
  readonly resources: Inner[] = []
  /** Where the text of each parsed script starts, each link, and each tag that has a handler in it. */
  readonly offsets = new WeakMap<object, number>()

  constructor(
    readonly source: Source,
    readonly owner: PageOwner,
    /** happy-dom's settings, which a test may change. */
    readonly settings: Inner,
  ) {}

  get runsScripts(): boolean {
    return this.settings.enableJavaScriptEvaluation && !this.settings.disableJavaScriptEvaluation
  }

  get loadsStyles(): boolean {
    return this.settings.enableCSSFileLoading && !this.settings.disableCSSFileLoading
  }

  /** Fails the running test, and returns `thrown`. What a page does as it is torn down counts for nothing. */
  fail<Thrown>(thrown: Thrown, site?: Site): Thrown {
    if (!this.closed && !this.owner.inert) failRunningTest(thrown, { loading: this.loading, site })
    return thrown
  }

  /** The place of an offset in the page. */
  placeAt(offset: number): ScriptOrigin {
    const before = this.source.html.slice(0, offset)
    const lineOffset = before.split('\n').length - 1
    return { filename: this.source.name, lineOffset, columnOffset: offset - before.lastIndexOf('\n') - 1 }
  }
}

/** The visit of each of our windows and browsers. Those that users make with happy-dom have none. */
export const visits = new WeakMap<object, Visit>()

/** The visit that a node or an event target belongs to, which must be in one of our windows. */
export function visitOf(target: Inner): Visit {
  return visits.get(target[key.window]) as Visit
}
