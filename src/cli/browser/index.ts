// `tapwright --browser`: runs pages and scripts in a real browser, and the other kinds of file as usual.
import { setTimeout as sleep } from 'node:timers/promises'
import type { ResolvedConfig } from '../../features/config.js'
import { warn } from '../../hosts/node/output/output.js'
import { loadPeer } from '../../support/peer.js'
import { COVERAGE } from '../plugins/coverage.js'
import { FileRun } from '../processes/file-run.js'
import { type FileJob, Pool } from '../processes/pool.js'
import { runBetweenPlugins } from '../processes/run-files.js'
import type { Flags } from '../settings/flags.js'
import { UsageError } from '../settings/usage.js'
import { Suite } from '../suite/suite.js'
import { Bundler } from './bundler.js'
import { findBrowser } from './find.js'
import { launch, launchProblem } from './launch.js'
import { Overview } from './overview.js'
import { PageRun } from './page-run.js'
import { runsInBrowser } from './site.js'
import type { BrowserTools } from './tab.js'

/** How long the browser has to close by itself. After that it is killed, as the command exits. */
const CLOSE_WITHIN = 3000

/** Runs a suite in a browser, and ends the command. It throws if the browser cannot be started. */
export async function runInBrowser(configs: ResolvedConfig, flags: Flags): Promise<never> {
  dropWhatNeedsNode(configs, flags)
  const started = await startTools(configs)
  const suite = new Suite(configs, flags)
  suite.catchSignals()
  const tools = { ...started, suite }
  const overview = configs.headed ? new Overview(tools) : undefined
  await overview?.show()
  const jobFor = (file: string): FileJob =>
    runsInBrowser(file) ? new PageRun(file, tools) : new FileRun(file, suite)
  await runBetweenPlugins(suite, flags.paths, flags.shard, (files) => new Pool(files, suite, jobFor).run())
  suite.conclude()
  suite.output.flush()
  await overview?.closed()
  await Promise.race([tools.browser.close().catch(() => {}), sleep(CLOSE_WITHIN)])
  return suite.exit()
}

/** A flag that cannot work is a mistake. The config may also serve runs on Node, so its keys are only left out. */
function dropWhatNeedsNode(
  configs: ResolvedConfig,
  { settings, updateSnapshots, lines, inspect, inspectBrk }: Flags,
): void {
  const refuse = (flag: string, reason: string): never => {
    throw new UsageError(`${flag} cannot be used with --browser: ${reason}`)
  }
  if (updateSnapshots)
    refuse('--update-snapshots', 'a browser only compares snapshots. Write them in a run on Node')
  if (lines?.length) refuse('A line after a path', 'stack frames are those of the bundle there. Use --grep')
  if (inspect || inspectBrk) refuse('--inspect', "use --headed, and the browser's own debugger")
  if (settings.coverage || settings.coverageConfig)
    refuse('--coverage', 'it measures the code that runs on Node')
  if (settings.isolation === 'none') refuse('--isolation none', 'each file gets a fresh context')
  const plugins = configs.plugins.filter(({ name }) => name !== COVERAGE)
  if (configs.coverage || plugins.length < configs.plugins.length)
    warn('coverage is not measured under --browser, and its thresholds are not checked')
  Object.assign(configs, { plugins, coverage: false, isolation: 'process' })
}

async function startTools({
  browser: wanted,
  headed = false,
}: ResolvedConfig): Promise<Omit<BrowserTools, 'suite'>> {
  const bundler = new Bundler(peer('esbuild'), process.cwd(), headed)
  // esbuild works in a process of its own, while Playwright loads in this one.
  const bundling = bundler.library()
  bundling.catch(() => {})
  const { chromium } = peer<typeof import('playwright-core')>('playwright-core')
  const path = findBrowser(wanted, chromium.executablePath())
  const browser = await launch(chromium, path, headed).catch((error) => {
    throw new UsageError(`${path} could not be started: ${launchProblem(error)}`)
  })
  return { browser, bundler, library: await bundling }
}

function peer<Module>(name: string): Module {
  try {
    return loadPeer(name, '--browser', 'playwright-core esbuild')
  } catch (error) {
    throw new UsageError((error as Error).message)
  }
}
