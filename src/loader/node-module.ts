// Node's CommonJS modules, with the parts that every tool of this kind relies on.

/** A module of `require`. */
export interface NodeModule extends NodeJS.Module {
  _compile(code: string, file: string, format?: string): unknown
  /** What compiled code has for `import.meta`. */
  importMeta?: object
}

/** The class of those modules. */
export const Module: {
  new (id: string, parent?: NodeModule): NodeModule
  prototype: NodeModule
  _cache: Record<string, NodeModule | undefined>
  _extensions: Record<string, (module: NodeModule, file: string) => unknown>
  _load(request: string, parent?: NodeModule, isMain?: boolean): unknown
  _nodeModulePaths(folder: string): string[]
  _resolveFilename(request: string, parent?: NodeModule, isMain?: boolean, options?: object): string
  createRequire(file: string | URL): NodeJS.Require
  runMain(file?: string): unknown
  register(...args: unknown[]): void
  registerHooks?(hooks: object): unknown
} = require('node:module')
