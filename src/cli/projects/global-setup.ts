// `globalSetup` and `globalTeardown`, which run once, in the command's own process.
import type { ConfiguredProject } from '../../compat/jest/config/suite.js'
import { behaviourOf } from '../../compat/jest/differences.js'
import { installModules } from '../../compat/jest/running/run-file.js'
import type { RunnerPlugin } from '../../features/config.js'
import { namespaceOf } from '../../loader/registry/tools.js'

type Step = (...args: unknown[]) => unknown

/** The plugin for the files of these projects. A file that several of them name runs once. */
export function globalSetup(projects: ConfiguredProject[]): RunnerPlugin {
  const teardowns: (() => unknown)[] = []
  const seen = new Set<string>()
  const isNew = (file: string): boolean => !seen.has(file) && Boolean(seen.add(file))

  async function setUp(project: ConfiguredProject): Promise<void> {
    const { settings, config, name } = project
    const registry = installModules(settings, settings.root)
    const exportsOf = async (file: string): Promise<Record<string, unknown>> =>
      namespaceOf(await registry.importFile(file))
    const provide = (key: string, value: unknown): void => {
      // What the top level provides is for every project.
      for (const one of project === projects[0] ? projects : [project])
        Object.assign(one.settings.dialect.provided ?? {}, { [key]: value })
    }
    const { globalSetupGetsProject } = behaviourOf(settings.dialect.flavour)
    const args = globalSetupGetsProject ? [{ name, config, provide, onTestsRerun() {} }] : [config, config]
    for (const file of project.globalTeardown.filter((one) => isNew(`teardown ${one}`)))
      teardowns.push(async () => ((await exportsOf(file)).default as Step)(...args))
    for (const file of project.globalSetup.filter(isNew)) {
      const exports = await exportsOf(file)
      const setup = typeof exports.default === 'function' ? exports.default : exports.setup
      if (typeof (setup ?? exports.teardown) !== 'function')
        throw new TypeError(`${file} must export a function`)
      const returned = await (setup as Step | undefined)?.(...args)
      const teardown = typeof returned === 'function' ? returned : exports.teardown
      if (teardown && globalSetupGetsProject) teardowns.push(teardown as Step)
    }
  }

  return {
    name: 'globalSetup',
    async setup() {
      for (const project of projects) await setUp(project)
    },
    async teardown() {
      for (const teardown of teardowns.toReversed()) await teardown()
    },
  }
}
