#!/usr/bin/env node
import '../hosts/node/guard.js'
import { currentRun } from '../core/run.js'
import { TapDocument } from '../core/session.js'
import { escapeLines } from '../core/values.js'
import type { ResolvedConfig } from '../features/config.js'
import { isDebugged, opensInspector } from '../hosts/node/debugger.js'
import { ignoreEarlyEnd } from '../hosts/node/ending/early-end.js'
import { IS_NODE } from '../hosts/node/ending/intercept.js'
import { defuseWorkflowCommands } from '../hosts/node/output/github.js'
import { isTerminal, warn, writeFully } from '../hosts/node/output/output.js'
import { PACKAGE_FOLDER } from '../hosts/node/paths.js'
import type { Projects } from './projects/projects.js'
import { findConfig, loadConfig, mentionPokuConfig, resolveConfig } from './settings/config.js'
import { commandFailure, describeError, withInstallAdvice } from './settings/errors.js'
import { type Flags, helpText, parseFlags } from './settings/flags.js'
import { UsageError } from './settings/usage.js'
import { SharedProcess } from './suite/shared-process.js'
import { Suite } from './suite/suite.js'
import { recordInCommand } from './watch/command-uses.js'

async function main(args: string[]): Promise<void> {
  const flags = parseFlags(args)
  if (flags.help) return writeFully(1, helpText())
  if (flags.version) return writeFully(1, `${require(`${PACKAGE_FOLDER}/package.json`).version}\n`)
  const configFile = findConfig(flags.config)
  if (flags.watch) return startWatching(flags)
  if (!configFile) mentionPokuConfig()
  const config = configFile
    ? await whileLoading(configFile, () => recordInCommand(() => loadConfig(configFile)))
    : {}
  if (!flags.forProjects) return runSuite(resolveConfig(config, flags.settings), flags)
  if (flags.settings.browser ?? config.browser)
    throw new UsageError(`--browser cannot be used with --${flags.forProjects.flavour}`)
  if ('bun' in process.versions)
    throw new UsageError(`--${flags.forProjects.flavour} does not work on Bun: run the command with Node`)
  if (!IS_NODE && (flags.settings.isolation ?? config.isolation) === 'none')
    throw new UsageError(`--${flags.forProjects.flavour} does not work on Deno with --isolation none`)
  const { readProjects }: typeof import('./projects/projects.js') = require('./projects/projects.js')
  const { forProjects } = flags
  // The search for test files lists every folder, and Vite starts a process in order to read its config.
  const projects = await whileLoading(`the config for --${forProjects.flavour}`, () =>
    recordInCommand(() => readProjects(forProjects), ['list', 'anything']),
  )
  const configs = resolveConfig(
    resolveConfig(config, { ...projects.options, plugins: projects.plugins }),
    flags.settings,
  )
  await runSuite(configs, flags, projects, Boolean(flags.settings.isolation ?? config.isolation))
}

/** What is wrong with the flags is refused now, because the watcher would outlive each run that refused it. */
function startWatching({ settings, rest }: Flags): void {
  if (settings.headed)
    throw new UsageError('--headed cannot be used with --watch: open a file from its page, and reload that')
  if (settings.junit) {
    const {
      checkJunitTarget,
    }: typeof import('./reporters/junit-target.js') = require('./reporters/junit-target.js')
    checkJunitTarget(settings.junit)
  }
  const { watch }: typeof import('./watch/watch.js') = require('./watch/watch.js')
  watch(rest)
}

async function runSuite(
  configs: ResolvedConfig,
  flags: Flags,
  projects?: Projects,
  isIsolationChosen?: boolean,
): Promise<void> {
  if (!IS_NODE) {
    const { checkRuntime }: typeof import('./settings/runtimes.js') = require('./settings/runtimes.js')
    checkRuntime(configs)
  }
  if (mayBeDebugged(configs)) configs.timeout = 0
  if (configs.browser) {
    const { runInBrowser }: typeof import('./browser/index.js') = require('./browser/index.js')
    return runInBrowser(configs, flags)
  }
  const { paths, shard, settings } = flags
  if (settings.headed)
    throw new UsageError('--headed shows the window of a browser: write --browser --headed')
  if (configs.coverage || settings.coverageConfig) {
    const { COVERAGE, coverage }: typeof import('./plugins/coverage.js') = require('./plugins/coverage.js')
    if (!configs.plugins.some(({ name }) => name === COVERAGE)) configs.plugins.push(coverage())
  }
  if (configs.isolation === 'none' && configs.nodeArgs.length > 0) {
    const { applyNodeArgs }: typeof import('./processes/node-args.js') = require('./processes/node-args.js')
    await applyNodeArgs(configs.nodeArgs)
  }
  const suite = new Suite(configs, flags, projects, isIsolationChosen)
  suite.catchSignals()
  if (configs.isolation === 'none') return new SharedProcess(suite).runSuite(paths, shard)
  const { runInProcesses }: typeof import('./processes/run-files.js') = require('./processes/run-files.js')
  return runInProcesses(suite, paths, shard)
}

/** Whether a debugger may pause a file, which must then have no time limit. An editor attaches to the command too. */
function mayBeDebugged({ nodeArgs }: ResolvedConfig): boolean {
  // Asking the inspector takes some time, and without any of these nothing can have opened it.
  const hasFlags =
    process.execArgv.length > 0 || Boolean(process.env.NODE_OPTIONS ?? process.env.VSCODE_INSPECTOR_OPTIONS)
  return opensInspector(nodeArgs) || (hasFlags && isDebugged())
}

/** A config that exits, or waits for what never comes, would otherwise end the command with 0. */
function whileLoading<Loaded>(config: string, load: () => Promise<Loaded>): Promise<Loaded> {
  const cutShort = (): never => refuse(new UsageError(`${config} never finished loading`))
  process.once('exit', cutShort)
  return load().finally(() => process.off('exit', cutShort))
}

/** Ends a run that could not start. In a pipe only a failing document keeps the reporter from exiting with 0. */
function refuse(error: unknown): never {
  ignoreEarlyEnd()
  const isUsage = error instanceof UsageError
  const message = withInstallAdvice(isUsage ? error.message : describeError(error))
  warn(escapeLines(message))
  // A config that has started the core gets its document from there.
  if (!isTerminal() && !currentRun()) {
    try {
      const document = new TapDocument((text) => writeFully(1, defuseWorkflowCommands(text)))
      const diagnostic = commandFailure(message)
      document.point({ heading: 'tapwright', name: 'the run could not start', diagnostic })
      document.end('tapwright')
    } catch {
      // The reader has gone.
    }
  }
  process.exit(isUsage ? 2 : 1)
}

main(process.argv.slice(2)).catch(refuse)
