import { need } from '../../core/matchers.js'
import { promised, siteOf, type Task, theRun } from '../../core/run.js'
import { failureListeners } from './case.js'
import { declareTest } from './handle.js'
import type * as types from './types.js'

let letGo: ((value: unknown) => void) | undefined

function declaring(marks: { only?: boolean; skip?: boolean }): types.Declare<types.Test> {
  return function declare(...args: unknown[]) {
    return declareTest(args, siteOf(declare), marks)
  }
}

/** tape's `test`, with its methods. */
export const test = Object.assign(declaring({}), {
  only: declaring({ only: true }),
  skip: declaring({ skip: true }),
  onFinish(fn: () => unknown): void {
    need(typeof fn === 'function', 'onFinish', 'a function', fn)
    const run = theRun()
    const body = (task: Task): void => {
      // Many suites end here with `process.exit`, to be rid of open handles.
      task.allowExit()
      fn()
    }
    run.declareFinalHook(run.group.top, { site: siteOf(test.onFinish), limit: 0, body })
  },
  onFailure(fn: () => unknown): void {
    need(typeof fn === 'function', 'onFailure', 'a function', fn)
    failureListeners.push(fn)
  },
  wait(): void {
    const held = promised((resolve) => {
      letGo = resolve
    })
    void theRun().declare({
      kind: 'setup',
      name: 'test.wait()',
      site: siteOf(test.wait),
      limit: 0,
      body: () => held,
    })
  },
  run: (): void => letGo?.(undefined),
}) as types.Tape
test.test = test
