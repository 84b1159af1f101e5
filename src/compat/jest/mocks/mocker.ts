// The object that is called `jest` or `vi`.

import { host } from '../../../core/host.js'
import { unknownKey } from '../../../core/matchers.js'
import { checkLimit, currentFile } from '../../../core/run.js'
import { isSpy } from '../../../features/spies/calls.js'
import { behaviourByFlag, behaviourOf } from '../differences.js'
import { dialect, type Flavour, missing, noteNoRetries, unsupported } from '../flavour.js'
import { isCollected } from '../tests/collect.js'
import { hookLimits } from '../tests/state.js'
import type { Mocker } from '../types.js'
import { replaceProperty, stubEnv, stubGlobal, unstub } from './stubs.js'
import { timersOf } from './timers.js'

/** These load the code for modules at their first call. Those of the first list return the object, for chaining. */
const MODULE_COMMANDS =
  'mock doMock unstable_mockModule setMock unmock doUnmock dontMock deepUnmock unstable_unmockModule enableAutomock ' +
  'autoMockOn disableAutomock autoMockOff onGenerateMock resetModules isolateModules'
const MODULE_FUNCTIONS =
  'hoisted requireActual requireMock importActual importMock createMockFromModule genMockFromModule mockObject ' +
  'isolateModulesAsync dynamicImportSettled'
const OTHERS = 'getSeed isEnvironmentTornDown runAllImmediates getConfig when'

const spies = (): typeof import('./spies.js') => host.load(() => require('./spies.js'))
const moduleMethods = (): typeof import('../modules/methods.js') =>
  host.load(() => require('../modules/methods.js'))
const waiting = (): typeof import('../waiting.js') => host.load(() => require('../waiting.js'))

/** What `setConfig` takes. */
interface Config {
  testTimeout?: number | undefined
  hookTimeout?: number | undefined
  sequence?: { hooks?: string }
}

function configure({ sequence, ...config }: Config, owner: string): void {
  if (sequence?.hooks === 'list' || sequence?.hooks === 'stack')
    dialect.hookOrder = sequence.hooks === 'stack' ? 'last first' : 'inner first'
  else if (sequence)
    throw unsupported(`${owner}.setConfig({ sequence })`, "it takes { hooks: 'list' } or 'stack'")
  const unknown = unknownKey(config, ['testTimeout', 'hookTimeout'])
  if (unknown) throw unsupported(`${owner}.setConfig({ ${unknown} })`, 'it takes testTimeout and hookTimeout')
  for (const limit of Object.values(config)) checkLimit(limit, 'a time limit')
  if (behaviourByFlag()?.limitsAreFixed === 'when collected' && isCollected(currentFile())) return
  if ('testTimeout' in config) currentFile().timeout = config.testTimeout
  if ('hookTimeout' in config) hookLimits.set(currentFile(), config.hookTimeout)
}

/** The `jest` or `vi` of one library. */
export function createMocker(flavour: Flavour): Mocker {
  const owner = behaviourOf(flavour).mockerName
  const aboutModules = (names: string): object =>
    Object.fromEntries(
      names.split(' ').map((name) => [
        name,
        (...args: never[]) =>
          moduleMethods()
            .moduleMethods(flavour)
            [name]?.(...args),
      ]),
    )
  const functions: Record<string, (...args: never[]) => unknown> = {
    ...missing(`${owner}.`, OTHERS),
    fn: (given: unknown) => spies().fn(flavour, given),
    spyOn: (...args: [object, PropertyKey]) => spies().spyOn(flavour, ...args),
    // It only changes where Vitest shows a failure.
    defineHelper: (helper: unknown) => helper,
    isMockFunction: isSpy,
    mocked: (value: unknown) => value,
    replaceProperty,
    ...aboutModules(MODULE_FUNCTIONS),
    waitFor: (...args: [() => unknown]) => waiting().waitFor(...args),
    waitUntil: (...args: [() => unknown]) => waiting().waitUntil(...args),
  }
  const commands: Record<string, (...args: never[]) => unknown> = {
    ...timersOf(flavour, owner),
    clearAllMocks: () => spies().clearAllSpies(),
    resetAllMocks: () => spies().resetAll(),
    restoreAllMocks() {
      spies().restoreAll(flavour)
      unstub('properties')
    },
    retryTimes() {
      if (!dialect.flavour) throw unsupported(`${owner}.retryTimes`)
      noteNoRetries()
    },
    stubGlobal,
    stubEnv,
    unstubAllGlobals: () => unstub('globals'),
    unstubAllEnvs: () => unstub('env'),
    ...aboutModules(MODULE_COMMANDS),
    setTimeout: (limit: number) => configure({ testTimeout: limit, hookTimeout: limit }, owner),
    setConfig: (config: object) => configure(config, owner),
    resetConfig: () => configure({ testTimeout: undefined, hookTimeout: undefined }, owner),
  }
  // Those that have no result return the object, so that calls can be chained.
  for (const [name, command] of Object.entries(commands)) {
    functions[name] = (...args) => {
      const result = command(...args)
      return result === undefined ? functions : result
    }
  }
  // `using` undoes the mock.
  const { doMock, doUnmock } = functions as unknown as Mocker
  functions.doMock = (...args: Parameters<Mocker['doMock']>) =>
    Object.create(doMock(...args), { [Symbol.dispose]: { value: () => doUnmock(args[0]) } })
  return functions as unknown as Mocker
}
