// What an ES module imports and exports, as plain data. It is known before any code runs.

/** One `import` statement, or one `export` that has a `from`. */
export interface StaticRequest {
  specifier: string
  /** The `json` of `with { type: 'json' }`. */
  type?: string | undefined
  line: number
  column: number
  /** Whether the module's hoisted calls, such as `vi.mock`, need it. */
  isEarly?: boolean
}

/** A name that is taken from another module. */
export interface ImportEntry {
  /** The variable that it becomes, or the name under which it is exported again. */
  name: string
  /** The index of its request. */
  request: number
  /** Its name in the other module. Without one, it is that module's namespace. */
  taken?: string | undefined
  /** Whether TypeScript may mean a type by it, so that it need not exist. */
  mayBeType?: boolean
}

/** A variable of the module that is exported. */
export interface LocalExport {
  name: string
  /** The index of the function that reads it, among those that the module's code hands over as it starts. */
  getter: number
}

/** The imports and exports of one module. */
export interface ModuleLinks {
  requests: StaticRequest[]
  imports: ImportEntry[]
  exports: (LocalExport | ImportEntry)[]
  /** The indexes of the requests that are `export * from`. */
  stars: number[]
  hasAwait: boolean
  /** Whether its code stops once more, after its hoisted calls. */
  hasHoistedCalls: boolean
}

/** The error for a variable that is read before its line has run. */
export function tooEarly(name: string): ReferenceError {
  return new ReferenceError(`Cannot access '${name}' before initialization`)
}

/** The setter of every imported name. */
export function refuseAssignment(): never {
  throw new TypeError('Assignment to constant variable.')
}

/** The name by which rewritten code knows what it calls. */
export const TOOLS = '__tapwright'
