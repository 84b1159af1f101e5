// The methods of `jest` and `vi` that are about modules. A specifier is relative to the file that calls one.
import { host } from '../../../core/host.js'
import { misuse, need } from '../../../core/matchers.js'
import { nextTurn } from '../../../core/run.js'
import { isObject } from '../../../core/values.js'
import { callers } from '../../../hosts/node/stacks/callers.js'
import { callingFile } from '../../../loader/registry/project.js'
import type { ModuleRequest } from '../../../loader/registry/registry.js'
import { namespaceOf } from '../../../loader/registry/tools.js'
import { doInTime, type Work } from '../../../loader/registry/work.js'
import type { Flavour } from '../flavour.js'
import { modules } from './install.js'
import type { MockRule, ModuleMocks } from './mocks.js'

type Methods = Record<string, (...args: never[]) => unknown>

const automocker = (): typeof import('./automock.js') => host.load(() => require('./automock.js'))

/** The methods for one library. */
export function moduleMethods(flavour: Flavour): Methods {
  const mocks = (): ModuleMocks => {
    if (modules.mocks) return modules.mocks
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

  function mock(
    specifier: unknown,
    second?: unknown,
    options?: { virtual?: boolean },
    isModule = flavour === 'vitest',
  ): void {
    need(
      second === undefined || typeof second === 'function' || isObject(second),
      'a mock',
      'a factory or { spy: true }',
      second,
    )
    const factory = typeof second === 'function' ? (second as MockRule['factory']) : undefined
    set(specifier, {
      flavour,
      factory,
      isModule,
      callsThrough: Object(second).spy,
      isVirtual: options?.virtual,
    })
  }
  const unmock = (specifier: unknown): void => set(specifier, false)
  const automocking = (isOn: boolean) => (): void => {
    mocks().settings.automock = isOn
  }
  const createMockFromModule = (specifier: string): unknown =>
    atOnce(specifier, (one) => mocks().generate(one, { flavour }, true))

  return {
    mock,
    doMock: mock,
    unstable_mockModule: (specifier: string, factory: unknown, options?: object) =>
      mock(specifier, factory, options, true),
    setMock: (specifier: string, exports: unknown) => mock(specifier, () => exports),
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
    resetModules: () => mocks().reset(flavour),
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
