import { nextTurn } from '../../core/run.js'
import { ignoreEarlyEnd } from '../../hosts/node/ending/early-end.js'
import { currentSession } from '../../hosts/node/start.js'
import type { Shard } from '../settings/options.js'
import type { Suite } from '../suite/suite.js'
import { Pool } from './pool.js'

/** Runs a suite with a process for each file, and ends the command. */
export async function runInProcesses(
  suite: Suite,
  paths: string[],
  shard: Shard | undefined,
): Promise<never> {
  await runBetweenPlugins(suite, paths, shard, (files) => new Pool(files, suite).run())
  return suite.exit()
}

/** Sets the plugins up, has `runFiles` run the files that are found, and tears the plugins down. */
export async function runBetweenPlugins(
  suite: Suite,
  paths: string[],
  shard: Shard | undefined,
  runFiles: (files: string[]) => Promise<void>,
): Promise<void> {
  const { report, plugins } = suite
  guardAgainstPlugins(suite)
  try {
    const files = await suite.prepare(paths, shard)
    if (files.length > 0) await runFiles(files)
  } catch (error) {
    report.failThrown('the command failed', error)
  }
  await plugins.tearDown()
  // A promise that a plugin rejected in its last moments is reported on the next turn.
  await nextTurn()
  if (suite.configs.plugins.length > 0 && discardPluginRun())
    report.fail('a plugin declared a test or a hook', 'Move that to a module for --import.')
  if (process.exitCode && suite.exitCode === 0)
    report.fail(`a plugin set the exit code to ${process.exitCode}`)
}

/** A declaration starts the core, which would end a document of its own after ours. Says whether one did. */
function discardPluginRun(): boolean {
  const session = currentSession()
  session?.discard()
  return session !== undefined
}

/** Keeps the document whole, and the exit code true, whatever a plugin does to the process. */
function guardAgainstPlugins(suite: Suite): void {
  const { report, plugins, output } = suite
  ignoreEarlyEnd()
  const onError = (error: unknown): void => report.failThrown('an uncaught error in a plugin', error)
  process.on('uncaughtException', onError).on('unhandledRejection', onError)
  process.on('exit', (code) => {
    if (!report.ended) {
      report.fail('a plugin ended the command', `process.exit(${code}) was called`)
      plugins.tearDownAtOnce()
      suite.conclude()
    }
    output.flush()
    process.exitCode = suite.exitCode
  })
}
