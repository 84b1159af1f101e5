// The object that is called `jest` or `vi`.

import { host } from '../../../core/host.js'
import { unknownKey } from '../../../core/matchers.js'
import { atFileEnd, checkLimit, currentFile } from '../../../core/run.js'
import { isSpy } from '../../../features/spies/calls.js'
import type { Spy } from '../../../features/spies/types.js'
import { dialect, type Flavour, isBefore, missing, noteNoRetries, unsupported } from '../flavour.js'
import { hookLimits } from '../tests/state.js'
import type { Mocker } from '../types.js'
import { restoring, withOldReset } from './old-reset.js'
import { replaceProperty, stubEnv, stubGlobal, unstub } from './stubs.js'
import { timersOf } from './timers.js'

/** These load the code for modules at their first call. Those of the first list return the object, for chaining. */
const MODULE_COMMANDS =
  'mock doMock unstable_mockModule setMock unmock doUnmock dontMock deepUnmock unstable_unmockModule enableAutomock ' +
  'autoMockOn disableAutomock autoMockOff onGenerateMock resetModules isolateModules'
const MODULE_FUNCTIONS =
  'hoisted requireActual requireMock importActual importMock createMockFromModule genMockFromModule mockObject ' +
  'isolateModulesAsync dynamicImportSettled'
const OTHERS = 'getSeed isEnvironmentTornDown runAllImmediates setTimerTickMode getConfig'

const spies = (): typeof import('../../../features/spies/create.js') =>
  host.load(() => require('../../../features/spies/create.js'))
const replacing = (): typeof import('../../../features/spies/replace.js') =>
  host.load(() => require('../../../features/spies/replace.js'))
const moduleMethods = (): typeof import('../modules/methods.js') =>
  host.load(() => require('../modules/methods.js'))
const waiting = (): typeof import('../waiting.js') => host.load(() => require('../waiting.js'))

function spyOn(flavour: Flavour, object: object, key: PropertyKey, accessor?: 'get' | 'set'): Spy {
  const target = replacing().spyTargetOf(object, key, accessor)
  if (isSpy(target.original)) return target.original
  const { spy, undo } = spies().createSpyIn(target, flavour)
  // Files that share a process must not see each other's spies.
  atFileEnd(undo)
  return withOldReset(spy)
}

function setLimits(config: { testTimeout?: number; hookTimeout?: number }, owner: string): void {
  const unknown = unknownKey(config, ['testTimeout', 'hookTimeout'])
  if (unknown) throw unsupported(`${owner}.setConfig({ ${unknown} })`, 'it takes testTimeout and hookTimeout')
  for (const limit of Object.values(config)) checkLimit(limit, 'a time limit')
  if ('testTimeout' in config) currentFile().timeout = config.testTimeout
  if ('hookTimeout' in config) hookLimits.set(currentFile(), config.hookTimeout)
}

/** The `jest` or `vi` of one library. */
export function createMocker(flavour: Flavour): Mocker {
  const owner = flavour === 'jest' ? 'jest' : 'vi'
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
    // As in `subscribe(jest.fn)`, anything but a function is passed by chance.
    fn: (fn: unknown) => withOldReset(spies().createSpy(typeof fn === 'function' ? fn : undefined, flavour)),
    spyOn: (...args: [object, PropertyKey]) => spyOn(flavour, ...args),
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
    resetAllMocks: () => spies().resetAllSpies(),
    restoreAllMocks() {
      if (isBefore('vitest', 4)) restoring(spies().resetAllSpies)
      replacing().undoAllReplacements()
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
    setTimeout: (limit: number) => setLimits({ testTimeout: limit, hookTimeout: limit }, owner),
    setConfig: (config: object) => setLimits(config, owner),
    resetConfig: () => setLimits({ testTimeout: undefined, hookTimeout: undefined }, owner),
  }
  // Those that have no result return the object, so that calls can be chained.
  for (const [name, command] of Object.entries(commands)) {
    functions[name] = (...args) => {
      const result = command(...args)
      return result === undefined ? functions : result
    }
  }
  return functions as unknown as Mocker
}
