// Jest spreads a row of `.each` over the body's parameters. A body that is written so gets `t` and `done` as values.
import { misuse } from '../expect/errors.js'
import { expectHooks } from '../expect/hooks.js'
import type { Task } from '../run/interface.js'
import { isError, isThenable, sourceOf } from '../values/kinds.js'
import { mismatchOf } from '../values/mismatch.js'
import { loadLexer } from '../values/private-state.js'
import { type Callable, ROW_COMES_WHOLE } from './declare.js'

/** Whether `fn` uses its second parameter, but never calls it as `t`. It may still hand it to a helper that does. */
function usesTAsValue(fn: Callable): boolean {
  const { parameters, body } = loadLexer().partsOfFunction(sourceOf(fn))
  const name = parameters[1]?.[0]
  if (parameters[0]?.[0]?.value === '[' || name?.type !== 'IdentifierName' || name.value === 't') return false
  const words = Array.from(body, ({ value }) => value)
  const uses = words.flatMap((word, index) => (word === name.value && words[index - 1] !== '.' ? index : []))
  const isCalled = (index: number): boolean =>
    words[index + 1] === '(' || ['.skip', '.teardown'].includes(`${words[index + 1]}${words[index + 2]}`)
  return uses.length > 0 && !uses.some(isCalled)
}

/** Calls a test's body with a row that is an array. If it seems to want the items, its failure says so. */
export function callWithRow(task: Task, fn: Callable, row: unknown[], tools: object[]): unknown {
  if (!usesTAsValue(fn)) return fn(row, ...tools)
  let isCertain = false
  // Otherwise `a + b` would be the source of `t`.
  for (const tool of tools) {
    tool.toString = () => {
      isCertain = true
      return ''
    }
  }
  if (tools.length > 1) task.explainWait(`done() was never called. Note that ${ROW_COMES_WHOLE}`)

  const explain = (thrown: unknown): never => {
    if (task.points > 0) throw thrown
    const compared = mismatchOf(thrown)?.compared
    if (isCertain || tools.some((tool) => tool === compared?.actual || tool === compared?.expected))
      throw misuse(ROW_COMES_WHOLE)
    throw isError(thrown) ? misuse(`${ROW_COMES_WHOLE}. The test failed with: ${thrown.message}`) : thrown
  }
  const refuseIfStrict = (): void => {
    if (task.points === 0 && tools.length === 1 && expectHooks.isStrict()) throw misuse(ROW_COMES_WHOLE)
  }
  let result: unknown
  try {
    result = fn(row, ...tools)
  } catch (thrown) {
    explain(thrown)
  }
  return isThenable(result) ? result.then(refuseIfStrict, explain) : refuseIfStrict()
}
