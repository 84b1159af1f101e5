// The methods of `jest` and `vi` that are about modules. A specifier is relative to the file that calls one.

import { host } from '../../../core/host.js'
import { misuse, need } from '../../../core/matchers.js'
import { nextTurn } from '../../../core/run.js'
import { isObject } from '../../../core/values.js'
import { IS_NODE } from '../../../hosts/node/ending/intercept.js'
import { callers } from '../../../hosts/node/stacks/callers.js'
import { state, tell } from '../../../loader/hooks/state.js'
import { doInTime, type Work } from '../../../loader/link/work.js'
import { callingFile } from '../../../loader/registry/project.js'
import type { ModuleRequest } from '../../../loader/registry/registry.js'
import { namespaceOf } from '../../../loader/registry/tools.js'
import { behaviourOf } from '../differences.js'
import type { Flavour } from '../flavour.js'
import { modules } from './install.js'
import { forgetModules, type MockRule, type ModuleMocks } from './mocks.js'

type Methods = Record<string, (...args: never[]) => unknown>

const automocker = (): typeof import('./automock.js') => host.load(() => require('./automock.js'))

/** The methods for one library. */
export function moduleMethods(flavour: Flavour): Methods {
  const mocks = (): ModuleMocks => {
    // Bun and Deno run a file without our hooks, so a mock would replace nothing.
    if (modules.isOwn && !IS_NODE)
      throw misuse('module mocks do not work on Bun or Deno: run the tests with Node')
    if (modules.mocks) return modules.mocks
    if (modules.isOwn)
      throw misuse(
        `this call needs a registry of modules, but was not foreseen when the run began. Write it as ${behaviourOf(flavour).mockerName}.mock(...) in a file that the test imports by name, or run tapwright --${flavour}`,
      )
    throw misuse(`mocking or resetting modules needs the flag: run tapwright --${flavour}, or use importWith`)
  }
  const set = (specifier: unknown, rule: MockRule | false): void => {
    need(typeof specifier === 'string', 'a mock', 'the specifier of a module', specifier)
    mocks().set(specifier, callingFile(callers()), rule)
  }
  const request = (specifier: string, isImport: boolean): ModuleRequest =>
    mocks().registry.request(specifier, callingFile(callers()), isImport)
  const atOnce = (specifier: string, load: (request: ModuleRequest) => Work): unknown =>
    mocks().registry.atOnce(load(request(specifier, false)), specifier)
  const inTime = async (specifier: string, load: (request: ModuleRequest) => Work): Promise<unknown> =>
    namespaceOf((await doInTime(load(request(specifier, true)))).value)

  const mocker =
    (isHoisted: boolean, givesModule = false) =>
    (specifier: unknown, second?: unknown, options?: { virtual?: boolean }): void => {
      const isFactory = typeof second === 'function'
      need(
        second === undefined || isFactory || isObject(second),
        'a mock',
        'a factory or { spy: true }',
        second,
      )
      const common = { flavour, isVirtual: options?.virtual }
      const isModule = givesModule || behaviourOf(flavour).mocksAreModules
      if (isFactory)
        set(specifier, { ...common, kind: 'factory', factory: second as never, isModule, isHoisted })
      else set(specifier, { ...common, kind: Object(second).spy ? 'autospy' : 'automock' })
    }
  const doMock = mocker(false)
  const unmock = (specifier: unknown): void => set(specifier, false)
  const automocking = (isOn: boolean) => (): void => {
    mocks().settings.automock = isOn
  }
  const createMockFromModule = (specifier: string): unknown =>
    atOnce(specifier, (one) => mocks().generate(one, { kind: 'automock', flavour }, true))

  return {
    mock: mocker(true),
    doMock,
    unstable_mockModule: mocker(false, true),
    setMock: (specifier: string, exports: unknown) => doMock(specifier, () => exports),
    unmock,
    doUnmock: unmock,
    dontMock: unmock,
    deepUnmock: unmock,
    unstable_unmockModule: unmock,
    enableAutomock: automocking(true),
    autoMockOn: automocking(true),
    disableAutomock: automocking(false),
    autoMockOff: automocking(false),
    onGenerateMock: (listener: ModuleMocks['listeners'][number]) => void mocks().listeners.push(listener),
    resetModules() {
      if (modules.mocks || !modules.isOwn) return mocks().reset(flavour)
      // Node cannot forget an ES module, so the hooks give the project's files new URLs.
      tell({ resets: state.resets + 1 })
      forgetModules(require.cache, flavour, modules.isOwn)
    },
    isolateModules(fn: () => unknown) {
      const rejoin = mocks().isolate()
      try {
        fn()
      } finally {
        rejoin()
      }
    },
    hoisted: (fn: () => unknown) => fn(),
    requireActual: (specifier: string) => atOnce(specifier, (one) => mocks().registry.loadActual(one, true)),
    requireMock: (specifier: string) => atOnce(specifier, (one) => mocks().load(one, flavour, true)),
    importActual: (specifier: string) => inTime(specifier, (one) => mocks().registry.loadActual(one, false)),
    importMock: (specifier: string) => inTime(specifier, (one) => mocks().load(one, flavour, false)),
    createMockFromModule,
    genMockFromModule: createMockFromModule,
    mockObject: (value: unknown, options?: { spy?: boolean }) =>
      automocker().automock(value, flavour, options?.spy),
    async isolateModulesAsync(fn: () => unknown) {
      const rejoin = mocks().isolate()
      try {
        await fn()
      } finally {
        rejoin()
      }
    },
    async dynamicImportSettled() {
      const { imports } = mocks().registry
      do await Promise.allSettled(imports).then(nextTurn)
      while (imports.size > 0)
    },
  }
}
