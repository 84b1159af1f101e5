// The modules of a registry that are linked as Node's ES modules are.

import type { ModuleLinks } from '../link/links.js'
import { type ModuleBody, type ModuleHost, SourceModule } from '../link/module.js'
import type { NodeModule } from '../node-module.js'
import type { CompileOptions } from './compile.js'
import type { ModuleLoader } from './rules.js'
import { requireOf, toolsOf } from './scope.js'
import type { ModuleScript } from './scripts.js'
import { defineExport } from './tools.js'

const linked = new WeakMap<NodeModule, SourceModule>()
const required = new WeakMap<SourceModule, unknown>()

/** The ES module that an entry of the table stands for, if it does. */
export const linkedModuleOf = (module: NodeModule | undefined): SourceModule | undefined =>
  module && linked.get(module)

/** Makes the ES module for an entry. None of its code runs yet. */
export function makeLinked(
  loader: ModuleLoader,
  module: NodeModule,
  { links, run, callsMocks }: ModuleScript,
  options: CompileOptions,
  host: Pick<ModuleHost, 'dependency' | 'revision'>,
): SourceModule {
  const { filename: file, path } = module
  const tools = toolsOf(loader, module, options)
  if (options.hasCommonJsNames)
    Object.assign(tools, { require: requireOf(loader, file, module), __filename: file, __dirname: path })
  const source = new SourceModule(
    links as ModuleLinks,
    { ...host, file, callsMocks, isFrozen: options.isExternal },
    (start) => (run(Object.assign(tools, { start })) as () => ModuleBody)(),
  )
  linked.set(module, source)
  defineExport(module, 'exports', () => asRequired(source))
  return source
}

/** What `require` gives for an ES module. With a default export it has `__esModule`, for the code that Babel writes. */
export function asRequired(module: SourceModule): unknown {
  const namespace = module.namespace as Record<string | symbol, unknown>
  if ('module.exports' in namespace) return namespace['module.exports']
  if (!('default' in namespace) || '__esModule' in namespace) return namespace
  if (!required.has(module))
    required.set(module, new Proxy(namespace, { get: (_, key) => key === '__esModule' || namespace[key] }))
  return required.get(module)
}
