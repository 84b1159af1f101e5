// Has a registry run a suite's modules, so that they can be mocked.
import { shared } from '../../../core/host.js'
import { builtFile } from '../../../hosts/node/paths.js'
import { type ModuleTable, Registry, type RegistryRules } from '../../../loader/registry/registry.js'
import { project } from '../../../loader/registry/state.js'
import { type MockSettings, ModuleMocks } from './mocks.js'

/** The files that answer for the two libraries. */
export const LIBRARIES: Record<string, string> = {
  vitest: builtFile('compat/jest/vitest.js'),
  '@jest/globals': builtFile('compat/jest/globals.js'),
}

/** The mocks of this process, once a registry is there. Without a config, `isOwn` tells the project's files in any case. */
export const modules = shared(
  'module mocks',
  (): { mocks?: ModuleMocks; isOwn?(file: string): boolean } => ({}),
)

/** Makes the registry that runs the suite's modules from now on. */
export function installRegistry(rules: RegistryRules, settings: MockSettings, table?: ModuleTable): Registry {
  const registry = new Registry({ packages: LIBRARIES, ...rules }, table)
  modules.mocks = new ModuleMocks(registry, settings)
  registry.replacements = modules.mocks
  project.registry = registry
  return registry
}
