// With `--isolation none` the tests run in the command's own process, so that process needs the flags for Node.
import { once } from 'node:events'
import { closeSync, writeSync } from 'node:fs'
import { ignoreEarlyEnd } from '../../hosts/node/ending/early-end.js'
import { UsageError } from '../settings/usage.js'
import { releaseChildren } from '../suite/stdout.js'
import { SIGNALS } from '../suite/suite.js'
import { dieOf, passSignal, startCommand } from './restart.js'

/** Set for the command that has been started with the flags. */
const RESTARTED_VARIABLE = 'TAPWRIGHT_RESTARTED'
/** The descriptor on which that command says that it runs, and so will print a document. */
const STARTED_FD = 3

/** Returns if this process has the flags. Otherwise it hands the run to one that does, and ends as that one ends. */
export async function applyNodeArgs(nodeArgs: string[]): Promise<void> {
  if (process.env[RESTARTED_VARIABLE]) {
    delete process.env[RESTARTED_VARIABLE]
    writeSync(STARTED_FD, 'started')
    closeSync(STARTED_FD)
    return
  }
  ignoreEarlyEnd()
  releaseChildren()
  const command = startCommand(process.argv.slice(2), {
    nodeArgs,
    env: { [RESTARTED_VARIABLE]: '1' },
    stdio: ['inherit', 'inherit', 'inherit', 'pipe'],
  })
  let hasStarted = false
  command.stdio[STARTED_FD]?.on('data', () => {
    hasStarted = true
  })
  for (const signal of SIGNALS) process.on(signal, () => passSignal(command, signal))
  const [code, signal] = await once(command, 'close')
  if (signal) dieOf(signal)
  else if (!hasStarted)
    throw new UsageError(
      `Node did not run the tests with ${nodeArgs.join(' ')}: see its own message on stderr`,
    )
  process.exit(code ?? 1)
}
