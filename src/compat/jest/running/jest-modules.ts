// The registry under `--jest`. Every module goes through it, so a mock or a mapped name also holds inside packages.
import { extname } from 'node:path'
import { fileURLToPath } from 'node:url'
import { loadLate } from '../../../hosts/node/real.js'
import { declaredFormatOf, isCode, readSource } from '../../../loader/disk.js'
import { isInProject } from '../../../loader/hooks/state.js'
import { given } from '../../../loader/link/work.js'
import { Module } from '../../../loader/node-module.js'
import type { CompileOptions } from '../../../loader/registry/compile.js'
import { scopeOf } from '../../../loader/registry/project.js'
import type { Registry } from '../../../loader/registry/registry.js'
import { Resolver } from '../../../loader/resolve/resolver.js'
import { libraryOf } from '../library.js'
import { installRegistry } from '../modules/install.js'
import { type JestLoading, matchesAny, type ProjectSettings } from '../project.js'

const HAS_VM_MODULES = 'SourceTextModule' in require('node:vm')

const transformed = (): typeof import('./transformed.js') => loadLate(() => require('./transformed.js'))

/** Whether a file has one of these words in it. A word in a comment only costs time. */
function mentionsAny(file: string, names: string[]): boolean {
  const words = new Set(readSource(file).split(/[^\p{ID_Continue}$]+/u))
  return names.some((name) => words.has(name))
}

/** `node:module` as tests get it. As in Jest, a patch of its methods changes nothing about how modules load. */
function moduleClassFor(registry: Registry): unknown {
  class Copy extends Module {}
  const createRequire = (file: string | URL): NodeJS.Require =>
    registry.requireOf(String(file).startsWith('file:') ? fileURLToPath(file) : String(file))
  return Object.assign(Copy, Module, { Module: Copy, createRequire, _extensions: { ...Module._extensions } })
}

/** Installs the registry for one test file. `conditions` are those of its environment. */
export function installJestModules(
  { root, resolve }: ProjectSettings,
  loading: JestLoading,
  testFile: string,
  conditions: string[],
): Registry {
  const scope = scopeOf(testFile)
  const env = { ...process.env }
  const isOwn = (file: string): boolean => isInProject(file, scope)
  const rules = loading.transforms.map((rule) => ({ rule, pattern: new RegExp(rule.pattern) }))
  const ruleOf = (file: string): JestLoading['transforms'][number] | undefined =>
    matchesAny(loading.untransformed, file)
      ? undefined
      : rules.find(({ pattern }) => pattern.test(file))?.rule
  const isModule = (file: string): boolean =>
    loading.moduleExtensions.includes(extname(file)) ||
    (/\.m?js$/.test(file) && declaredFormatOf(file) === 'module')

  function optionsOf(file: string): CompileOptions | undefined {
    const rule = ruleOf(file)
    // Without Node's flag, Jest has a transformer turn an ES module into CommonJS, with its more lenient rules.
    const asInNode = isModule(file) && (!rule || HAS_VM_MODULES)
    if (rule?.transformer !== undefined && (!rule.onlyWith || mentionsAny(file, rule.onlyWith))) {
      const request = { transformer: rule.transformer, file, isModule: isModule(file) }
      return { asInNode, transform: transformed().transformOf(request, env) }
    }
    if (!isOwn(file)) return isCode(file) && declaredFormatOf(file) === 'module' ? { asInNode } : undefined
    return isModule(file)
      ? { ...rule?.compile, asInNode, isLikeTsc: false, hasOwnDefault: false }
      : (rule?.compile ?? {})
  }

  let moduleClass: unknown
  const registry = installRegistry(
    {
      resolver: new Resolver({ ...resolve, conditions }, loadLate),
      kindOf: (file) => (isModule(file) ? 'import' : 'require'),
      optionsOf,
      loadOther({ id }) {
        if (id !== 'node:module') return undefined
        moduleClass ??= moduleClassFor(registry)
        return given(moduleClass)
      },
      importMeta: { jest: libraryOf('jest').mocker },
    },
    { root, isOwn, manualMocks: loading.manualMocks, automock: loading.automock, unmocked: loading.unmocked },
    Object.create(null),
  )
  return registry
}
