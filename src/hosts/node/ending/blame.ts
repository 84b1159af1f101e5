// Works out who is ending the process: the test file, the tested code, or another test runner.
import { executionAsyncId } from 'node:async_hooks'
import { isAbsolute } from 'node:path'
import { expectHooks } from '../../../core/matchers.js'
import { hasLoaded } from '../output/capture.js'
import { isInstalled, isRuntimeFile, isUsersFile, shortPath } from '../paths.js'
import { process } from '../real.js'
import { mainFile } from '../settings.js'
import { type Caller, callers } from '../stacks/callers.js'
import { isMainThread } from '../threads/threads.js'

/** The runners that a test file loads itself, and that print results of their own. */
const RUNNERS = /[\\/]node_modules[\\/](?:tape|tap|mocha|uvu|zora|poku|ava|jasmine)[\\/]/

const IS_NODE_26_OR_LATER = Number.parseInt(process.versions.node, 10) >= 26

/** The calls that led to `process.exit`, innermost first, or nothing if the process is ending by itself. */
function exitCallers(): Caller[] | undefined {
  const all = callers()
  const exit = all.findIndex(({ name, file }) => /exit$/i.test(name) && file !== '' && isRuntimeFile(file))
  return exit === -1 ? undefined : all.slice(exit + 1)
}

function isMain(file: string): boolean {
  return !isAbsolute(file) || file === mainFile()
}

/** Who is calling `process.exit`: a file, `a callback` if it was passed as one, or nobody for the main file. */
export function foreignExit(): string | undefined {
  const caller = (exitCallers() ?? callers()).find(({ file }) => isUsersFile(file))
  if (!caller) return 'a callback'
  return isMain(caller.file) ? undefined : shortPath(caller.file)
}

/** Whether another runner is in charge of the process, and has only borrowed `expect`. */
function hasOtherRunner(): boolean {
  if (isInstalled(mainFile() ?? '')) return true
  const hasNodeTest = 'moduleLoadList' in process && hasLoaded('internal/test_runner/harness')
  return hasNodeTest || Object.keys(require.cache).some((file) => RUNNERS.test(file))
}

/** Why an exit before the first declaration is the tested code's doing, if it is. */
export function earlyExitCause(): string | undefined {
  const stack = exitCallers()
  if (!stack || !isMainThread()) return undefined
  const caller = stack.find(({ file }) => isUsersFile(file))?.file
  const loading = stack[stack.findIndex(({ file }) => file.startsWith('node:internal/modules/')) - 1]?.file
  if (loading !== undefined && isUsersFile(loading) && !isMain(loading)) {
    if (!isInstalled(loading) || !isInstalled(mainFile() ?? ''))
      return `while ${shortPath(loading)} was loading`
  }
  if (caller !== undefined && isMain(caller)) return undefined
  // A runner that is not known by name shows itself by having run checks.
  const mayBeRunner = caller === undefined || isInstalled(caller)
  if (mayBeRunner && (expectHooks.wasUsed || hasOtherRunner())) return undefined
  return `in ${caller === undefined ? 'a callback' : shortPath(caller)}`
}

/** Whether an uncaught error before the first declaration means that the tests will never be declared. */
export function isFatalCrash(origin: string): boolean {
  // The thread that started a worker gets its error, and decides what it means.
  if (!isMainThread()) return false
  if (process.mainModule?.loaded === false) return true
  // Node reports an ES module that failed to load as a rejection, whatever listens for those. Node 26 may throw
  // the error instead, from outside any callback.
  const mayBeLoading =
    process.mainModule === undefined &&
    (origin === 'unhandledRejection' || (IS_NODE_26_OR_LATER && executionAsyncId() <= 1))
  if (hasOtherRunner()) return mayBeLoading && !expectHooks.wasUsed
  const isHandled =
    process.listenerCount('uncaughtException') > 0 || process.hasUncaughtExceptionCaptureCallback?.()
  return !isHandled || mayBeLoading
}
