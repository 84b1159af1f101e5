// Coverage under `--jest` and `--vitest`. The project's own tool measures, or else c8 stands in for it.

import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { findModule } from '../../../../compat/jest/config/load.js'
import type { ConfiguredProject, Findings } from '../../../../compat/jest/config/suite.js'
import type { ConfiguredCoverage, MeterCall } from '../../../../compat/jest/coverage/formats.js'
import { findJestCore } from '../../../../compat/jest/coverage/projects.js'
import { VERSIONS } from '../../../../compat/jest/differences.js'
import type { PluginContext, RunnerPlugin } from '../../../../features/config.js'
import { findPeer } from '../../../../support/peer.js'
import type { ProjectFlags } from '../../../projects/flags.js'
import { changesIn } from '../../../watch/git.js'
import { CHECK_USAGE, type CheckedPlugin, failingPointError } from '../../caller.js'
import { COVERAGE, measureCoverage } from '../../coverage.js'
import { checkOverwrites } from '../overwrites.js'
import { BELOW_THRESHOLD } from '../thresholds.js'
import { reportsOf, settingsForC8 } from './for-c8.js'
import { MeterThread } from './meter-thread.js'

const C8_STANDS_IN =
  'coverage is measured by c8, which counts in its own way and misses the branches of a function that never ran'
const NOT_MEASURED = 'coverage is not measured, since that needs c8 (npm install --save-dev c8)'

/** The plugin for a config that turns coverage on. */
export class ProjectCoverage implements CheckedPlugin {
  readonly name = COVERAGE
  private thread: MeterThread | undefined
  private c8: CheckedPlugin | undefined
  private usesTool = true
  private isInProcess = false

  constructor(
    private readonly coverage: ConfiguredCoverage,
    private readonly projects: ConfiguredProject[],
    private readonly flags: ProjectFlags,
    private readonly findings: Findings,
  ) {}

  [CHECK_USAGE](context: PluginContext): void {
    const reports = reportsOf(this.coverage, this.flags.flavour)
    const obstacle = this.findObstacle(context)
    if (obstacle) this.fallBackToC8(obstacle, context)
    else checkOverwrites(reports, reports.reportsDirectory, context.cwd)
  }

  async setup(context: PluginContext): Promise<void> {
    if (this.usesTool)
      await this.startTool(context).catch(async (error) => {
        await this.thread?.stop()
        this.thread = undefined
        this.fallBackToC8(`it could not be started: ${error.message}`, context)
      })
    await this.c8?.setup?.(context)
  }

  /** Answers a test process, or the test file that runs in this process. */
  answer(call: MeterCall): unknown {
    return this.isInProcess ? this.thread?.callNow(call) : this.thread?.call(call)
  }

  async teardown(context: PluginContext): Promise<void> {
    const { thread } = this
    if (!thread) return this.c8?.teardown?.(context) as Promise<void>
    const report = context.selected?.length ? thread.call(['report']) : Promise.resolve([])
    const missed = (await report.finally(() => thread.stop())) as string[]
    if (missed.length === 0) return
    const text = missed.join('\n')
    const metrics = new Set(text.match(/\b(?:statements|branches|functions|lines)(?= \()/g))
    throw failingPointError([BELOW_THRESHOLD, [...metrics].join(', ')].filter(Boolean).join(' for '), text)
  }

  /** Why the tool cannot measure, if that is known before it starts. */
  private findObstacle({ configs, runtime }: PluginContext): string | undefined {
    const { config, root } = this.coverage
    const isOther = (plugin: RunnerPlugin): boolean => plugin !== this && plugin.name === COVERAGE
    if (runtime !== 'node' || configs.plugins.some(({ runner }) => runner))
      return 'the tests may not run on Node'
    if (configs.coverageConfig || configs.plugins.some(isOther))
      return "Tapwright's own coverage is configured too"
    if (this.flags.flavour === 'jest') return findJestCore(root) ? undefined : 'jest is not installed'
    const { provider = 'v8' } = config
    if (provider === 'custom') return 'a custom provider is not supported'
    const missing = ['vitest', `@vitest/coverage-${provider}`].find(
      (name) => !findModule(name, root, 'import'),
    )
    return missing && `${missing} is not installed`
  }

  private async startTool({ configs, cwd }: PluginContext): Promise<void> {
    const { projects, flags, coverage } = this
    if (coverage.config.autoAttachSubprocess)
      this.findings.lacks('test.coverage.autoAttachSubprocess', 'Only the test processes are measured')
    const since = flags.changed
    const scratch = mkdtempSync(join(tmpdir(), 'tapwright-coverage-'))
    process.once('exit', () => rmSync(scratch, { recursive: true, force: true }))
    this.isInProcess = configs.isolation === 'none'
    this.thread = new MeterThread({
      flavour: flags.flavour,
      config: coverage.madeConfig ? JSON.stringify(coverage.madeConfig) : flags.config,
      overrides: flags.overrides,
      cwd,
      root: coverage.root,
      projects: projects.map(({ name, settings }) => ({ name, root: settings.root })),
      projectFilters: flags.projects,
      changed: since ? changesIn(cwd, since).changed : undefined,
      scratch,
    })
    const variable = (await this.thread.started) as string | undefined
    for (const [project, { settings }] of projects.entries()) settings.coverage = { project, variable }
  }

  /** Without c8 the tests still run, since they need neither it nor the tool. */
  private fallBackToC8(obstacle: string, context: PluginContext): void {
    const { findings, flags } = this
    const settings = settingsForC8(this.coverage, flags.flavour, this.projects, findings)
    const hasC8 = findPeer('c8') !== undefined
    const cause = `${VERSIONS[flags.flavour].title} cannot measure here, because ${obstacle}`
    const outcome = hasC8 ? C8_STANDS_IN : NOT_MEASURED
    if (context.configs.strictChecks || (settings.thresholds && !hasC8))
      findings.lacks(
        `${settings.thresholds ? 'a threshold for coverage' : 'coverage'} ${hasC8 ? 'by' : 'without'} c8`,
        `${cause}, so ${outcome}`,
      )
    else findings.notes.add(`${outcome}. ${cause}`)
    this.usesTool = false
    this.c8 = hasC8 ? measureCoverage(settings) : undefined
    this.c8?.[CHECK_USAGE]?.(context)
  }
}
