import { checkOptionNames, need } from '../expect/matcher.js'
import { isObject } from '../values/kinds.js'

/** Undoes all that a `setupTests` call set up. Later calls do nothing. */
export type SetupTestsTeardown = () => Promise<void>

interface Fixture<Output> {
  output: Output
  teardown?: () => unknown
}

/** Sets up one thing that tests need, such as a database or a server. */
export interface Plugin<Config, Output> {
  setup(config: Config): Fixture<Output> | Promise<Fixture<Output>>
}

type Plugins = Record<string, Plugin<never, unknown>>
type Configs<All extends Plugins> = { [Name in keyof All]?: Parameters<All[Name]['setup']>[0] }
type Outputs<All extends Plugins, Used> = {
  [Name in keyof Used & keyof All]: { output: Awaited<ReturnType<All[Name]['setup']>>['output'] }
}

/** What `setupTestsFactory` returns. */
export interface SetupTestsFactory<All extends Plugins> {
  /** Sets up the plugins that `configs` names, in that order. */
  setupTests<Used extends Configs<All>>(
    configs: Used & Record<Exclude<keyof Used, keyof All>, never>,
  ): Promise<{ outputs: Outputs<All, Used>; teardownTests: SetupTestsTeardown }>
}

/** Tears down last first and past any error, then throws those errors after the `earlier` ones. */
async function tearDown(fixtures: Fixture<unknown>[], earlier: unknown[]): Promise<void> {
  const errors = [...earlier]
  for (const fixture of fixtures.splice(0).reverse()) {
    try {
      await fixture.teardown?.()
    } catch (error) {
      errors.push(error)
    }
  }
  if (errors.length > 1)
    throw new AggregateError(errors, `${errors.length} fixtures failed to set up or tear down`)
  if (errors.length === 1) throw errors[0]
}

/**
 * Makes a `setupTests` that knows these plugins.
 *
 * @example
 * const { setupTests } = setupTestsFactory({ clock: { setup: (now: Date) => ({ output: now }) } })
 * const { outputs, teardownTests } = await setupTests({ clock: new Date(0) })
 */
export function setupTestsFactory<All extends Plugins>(plugins: All): SetupTestsFactory<All> {
  async function setupTests(configs: Record<string, unknown>): Promise<unknown> {
    checkOptionNames(configs, Object.keys(plugins), 'setupTests', 'plugin')
    const fixtures: Fixture<unknown>[] = []
    const outputs: Record<string, { output: unknown }> = {}
    try {
      for (const [name, config] of Object.entries(configs)) {
        const fixture = await plugins[name]?.setup(config as never)
        need(isObject(fixture), `the plugin "${name}"`, 'its setup to return { output, teardown }', fixture)
        fixtures.push(fixture)
        outputs[name] = { output: fixture.output }
      }
    } catch (error) {
      await tearDown(fixtures, [error])
    }
    return { outputs, teardownTests: () => tearDown(fixtures, []) }
  }
  return { setupTests } as SetupTestsFactory<All>
}
