// What Jest or Vitest refuses to run, which is red under its flag too. Without a flag, all of it runs.
import { misuse } from '../../../core/matchers.js'
import { activeTask, type Site, theRun } from '../../../core/run.js'
import { isObject, isThenable, print } from '../../../core/values.js'
import { behaviourByFlag, behaviourIfNamed } from '../differences.js'
import { isCollected } from './collect.js'

/** Reports a declaration that the tool would refuse, even in a group that is skipped. */
export function refuse(name: string, message: string, site: Site): void {
  theRun().fail(name, { message, site })
}

/** Whether the tests have started, so that this declaration has been refused. */
export function isTooLate(kind: 'test' | 'describe' | 'hook', site: Site): boolean {
  const message = `a ${kind} cannot be declared once the tests have started: move it to the top level or into a describe`
  const behaviour = behaviourByFlag()
  if (behaviour?.refusedInTests.includes(kind) && activeTask()?.isTest) throw misuse(message)
  const run = theRun()
  if (!behaviour?.checksDeclarations || !isCollected(run.group.file)) return false
  if (run.task?.isTest) run.task.fail({ message, site })
  else refuse(`a late ${kind}`, message, site)
  return true
}

/** What the tool has against the arguments that follow the name of a test or a group, if anything. */
export function faultInArguments(
  args: unknown[],
  isTodo: boolean,
  isSequential: boolean,
): string | undefined {
  const [second, third] = args
  if (behaviourByFlag()?.checksDeclarations) {
    if (isTodo) return args.length > 0 ? '.todo takes only a name: use .skip to keep the function' : undefined
    if (typeof second !== 'function') return `a function must follow the name, but ${print(second)} does`
  }
  const named = behaviourIfNamed()
  if (named?.takesOptionsLast === false && isObject(third))
    return 'in this version of Vitest, the options go before the function'
  if (named?.hasSequential === false && isSequential)
    return 'this version of Vitest has no .sequential: write { concurrent: false }'
  return undefined
}

/** What the tool has against the value that the function of a test, a hook or a group has returned, if anything. */
export function faultInResult(value: unknown, from: 'test' | 'describe' | 'done'): string | undefined {
  // More of our methods than of Jest's return the `jest` object.
  if (value === undefined || !behaviourByFlag()?.checksDeclarations || 'isMockFunction' in Object(value))
    return undefined
  const returned = `it returned ${isThenable(value) ? 'a promise' : print(value, 60)}`
  if (from === 'done')
    return `a function that takes done must not be async or return anything, but ${returned}`
  if (from === 'describe')
    return `the function of a describe must not be async or return anything, but ${returned}`
  return isThenable(value)
    ? undefined
    : `a test may only return a promise, but ${returned}: check that with expect`
}
