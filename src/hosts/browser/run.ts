import { type HookKind, type Step, type Task, wholeStack } from '../../core/run.js'
import {
  type FileState,
  type GroupDeclaration,
  type QueuedDeclaration,
  type RunSettings,
  RunState,
  type Sink,
} from '../../core/session.js'
import { context } from './context.js'
import { isImminent, waitForTimers } from './pending.js'
import { real } from './real.js'

const TOO_LATE =
  'this was declared after the tests of its file had ended. Declare it while the file loads, or wait for what ' +
  'it needs inside a test or a hook.'
/** How long a test waits for its operations, and for imminent timers, which a hidden tab may hold back. */
const LONGEST_WAIT = 1000

/** The run in a browser, where the owner of the running code is not always known. */
export class BrowserRun extends RunState {
  /** Set once the document has ended. */
  ended = false

  /** The file is a page of HTML if `isPage` is set, and otherwise a script. */
  constructor(
    sink: Sink,
    settings: RunSettings,
    file: FileState,
    readonly isPage: boolean,
  ) {
    super(sink, settings, file)
  }

  override declare(declaration: QueuedDeclaration): Promise<unknown> {
    if (this.ended) this.fail(declaration.name, { message: TOO_LATE, site: declaration.site ?? wholeStack() })
    if (declaration.kind === 'test') this.waitAfter(declaration)
    return context.run(context.declarer, () => super.declare(declaration))
  }

  override declareGroup(declaration: GroupDeclaration): Promise<unknown> {
    return context.run(context.declarer, () => super.declareGroup(declaration))
  }

  override declareHook(kind: HookKind, step: Step): void {
    context.run(context.declarer, () => super.declareHook(kind, step))
  }

  override declareHeader(text: string): void {
    context.run(context.declarer, () => super.declareHeader(text))
  }

  /**
   * Has a test let the event loop turn before it ends. An unhandled rejection does not say where it comes from,
   * and would otherwise be charged to a later test. The test also waits for the operations that it has
   * started, and in a page for its imminent timers.
   */
  private waitAfter(test: Step): void {
    const { body } = test
    const wait = (task: Task): Promise<void> =>
      waitForTimers(
        (timer) =>
          timer.owner === task && (timer.operation !== undefined || (this.isPage && isImminent(timer))),
        real.now() + LONGEST_WAIT,
      )
    test.body = (task) => {
      task.teardown({ body: wait, site: undefined, limit: 0 }, 'body')
      return body.call(test, task)
    }
  }
}
