// What the code that the hooks write calls while it runs. It finds this on the global object.
import type { NodeModule } from '../node-module.js'
import { defineExport, namespaceOf } from '../registry/tools.js'

/** What a Jest or Vitest suite adds. It only has the last two if a registry runs its modules. */
export interface SuiteRuntime {
  /** `import.meta.env`. */
  env: object
  /** Called when the program's main file has run. */
  onMainLoaded(): void
  importFile?(id: string, isMain: boolean): Promise<unknown>
  runIn?(module: NodeModule, file: string): unknown
}

const KEY = 'tapwright.loader'

/** The expression that gives the runtime. */
export const RUNTIME_CODE = `globalThis[Symbol.for('${KEY}')]`

const { getOwnPropertyDescriptor, getOwnPropertyNames, hasOwn } = Object
const updates = new Set<() => void>()
let hasReadChanging = false

export const runtime = {
  suite: undefined as SuiteRuntime | undefined,
  namespaceOf: (exports: unknown): object => namespaceOf(exports),
  copyExports(to: object, from: Record<string, unknown>, except?: string): object {
    for (const name of Object(from) === from ? getOwnPropertyNames(from) : []) {
      const isListed = getOwnPropertyDescriptor(from, name)?.enumerable
      if (isListed && name !== except && !hasOwn(to, name)) defineExport(to, name, () => from[name])
    }
    return to
  },
  /** An exported variable that may change is read through this. */
  changing<Value>(value: Value): Value {
    hasReadChanging = true
    return value
  },
  /** Each assignment to such a variable goes through this. */
  changed<Value>(value: Value): Value {
    for (const update of updates) update()
    return value
  },
  /** Calls `update`, which copies an export, and does so again after each change if that export is such a variable. */
  follow(update: () => void): void {
    hasReadChanging = false
    update()
    if (hasReadChanging) updates.add(update)
  },
}

/** Puts the runtime on the global object, unless another copy of the package has, and gives the one that is there. */
export function publishRuntime(): typeof runtime {
  Reflect.defineProperty(globalThis, Symbol.for(KEY), { value: runtime })
  return Reflect.get(globalThis, Symbol.for(KEY))
}
