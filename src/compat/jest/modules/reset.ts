import { host, shared } from '../../../core/host.js'
import { misuse } from '../../../core/matchers.js'
import { isUsersFile } from '../../../hosts/node/paths.js'
import type { Flavour } from '../flavour.js'
import type { HookSettings } from './project.js'

/** The settings of the module hooks, once `tapwright/jest/register` has installed them. */
export const modules = shared('module hooks', () => ({ settings: undefined as HookSettings | undefined }))

/** Has the next `import` or `require` of a project's module run it again. Jest forgets required packages as well. */
export function resetModules(flavour: Flavour): void {
  const { settings } = modules
  if (!settings)
    throw misuse('resetModules needs the module hooks: run with --import tapwright/jest/register')
  const { isOwn }: typeof import('./project.js') = host.load(() => require('./project.js'))
  Atomics.add(settings.resets, 0, 1)
  for (const file of Object.keys(require.cache)) {
    // An addon cannot be loaded twice.
    const isForgotten = flavour === 'jest' ? isUsersFile(file) : isOwn(file, settings)
    if (isForgotten && !file.endsWith('.node')) delete require.cache[file]
  }
}
