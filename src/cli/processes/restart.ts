// Runs the command again in a process of its own, for `--watch` and for flags that Node only takes at its start.
import { type ChildProcess, type StdioOptions, spawn } from 'node:child_process'
import { builtFile } from '../../hosts/node/paths.js'

/** Starts the command with `args`. Node gets the flags of this process, and then `nodeArgs`. */
export function startCommand(
  args: string[],
  options: { nodeArgs?: string[]; env: NodeJS.ProcessEnv; stdio: StdioOptions },
): ChildProcess {
  const { nodeArgs = [], env, stdio } = options
  const all = [...process.execArgv, ...nodeArgs, builtFile('cli/main.js'), ...args]
  return spawn(process.execPath, all, { env: { ...process.env, ...env }, stdio })
}

/** Asks that command to stop in an orderly way. */
export function passSignal(command: ChildProcess, signal: NodeJS.Signals): void {
  // On Windows `kill` ends a process outright, before its plugins can tear down. The console has told it already.
  if (process.platform !== 'win32') command.kill(signal)
}

/** Ends this process by a signal that it has been catching, so that a shell script stops too. */
export function dieOf(signal: NodeJS.Signals): void {
  process.removeAllListeners(signal).kill(process.pid, signal)
}
