// `importWith` runs a module, and the project's modules that it imports, in a registry of their own.
import { misuse, need } from '../core/matchers.js'
import { isPlain, print } from '../core/values.js'
import { shortPath } from '../hosts/node/paths.js'
import { loadLate } from '../hosts/node/real.js'
import type { Caller } from '../hosts/node/stacks/callers.js'
import { isCode } from '../loader/disk.js'
import { ImportGraph } from '../loader/graph.js'
import { isInProject } from '../loader/hooks/state.js'
import { doInTime, given } from '../loader/link/work.js'
import {
  COPY_SUFFIX,
  callingFile,
  optionsAsInNode,
  scopeOf,
  USUAL_RULES,
} from '../loader/registry/project.js'
import { loadByNode, Registry, type RegistryRules } from '../loader/registry/registry.js'
import { project } from '../loader/registry/state.js'
import { namespaceOf } from '../loader/registry/tools.js'
import { splitSuffix } from '../loader/resolve/paths.js'

/** A registry that runs the project's modules and `target` anew, and shares all others with the process. */
function freshRegistry(caller: string, target: string): Registry {
  const outer = project.registry
  const rules = outer?.rules ?? USUAL_RULES
  const scope = scopeOf(target)
  const isFresh = (id: string): boolean => {
    const [file] = splitSuffix(id)
    return (
      (isCode(file) || file.endsWith('.json')) &&
      (isInProject(file, scope) || isInProject(file, scopeOf(caller)))
    )
  }
  const loadOther: RegistryRules['loadOther'] = (request, isSync) => {
    if (isFresh(request.id)) return undefined
    return outer ? outer.load(request, isSync) : loadByNode(request, isSync || !request.isImport)
  }
  return new Registry(
    {
      ...rules,
      optionsOf: (file, id) => outer?.rules.optionsOf(file, id) ?? optionsAsInNode(file),
      loadOther,
      scriptSuffix: COPY_SUFFIX,
    },
    Object.create(null),
  )
}

/** The ids of the modules that `start` may import at any time, through files that are not replaced. */
function mayImport(start: string, registry: Registry, replaced: Set<string>): Set<string> {
  const scope = scopeOf(start)
  const graph = new ImportGraph(({ imports }, file) =>
    replaced.has(file) || !isInProject(file, scope)
      ? []
      : imports.flatMap((specifier) => registry.rules.resolver.resolveAll(specifier, file)),
  )
  return loadLate(() => graph.reach([start]))
}

/** See `importWith`. `stack` is that of its call. */
export async function importCopy(
  specifier: unknown,
  replacements: unknown,
  stack: Caller[],
): Promise<unknown> {
  need(
    typeof specifier === 'string',
    'importWith',
    "the specifier of a module, such as './app.js'",
    specifier,
  )
  need(isPlain(replacements), 'importWith', 'an object of replacements by specifier', replacements)
  const caller = callingFile(stack)
  const request = new Registry(project.registry?.rules ?? USUAL_RULES).request(specifier, caller, true)
  const registry = freshRegistry(caller, request.id)
  const names = new Map<string, string>()
  for (const name of Object.keys(replacements)) {
    const ids = registry.rules.resolver.resolveAll(name, caller)
    if (ids.length === 0)
      throw misuse(
        `importWith cannot replace ${print(name)}: there is no such module, seen from ${shortPath(caller)}`,
      )
    for (const id of ids) names.set(id, name)
  }
  const unused = new Set(names.values())
  registry.replacements = {
    replace({ id, isImport }) {
      const name = names.get(id)
      if (name === undefined) return undefined
      unused.delete(name)
      const exports = replacements[name]
      // To an import, a `default` among them is the default export.
      return given(
        isImport && Object.hasOwn(Object(exports), 'default')
          ? { __esModule: true, ...Object(exports) }
          : exports,
      )
    },
  }
  const { value } = await doInTime(registry.loadActual(request, false))
  // A function of the module may still import one when it is called.
  if (unused.size > 0)
    for (const id of mayImport(request.id, registry, new Set(names.keys())))
      unused.delete(names.get(id) as string)
  const [spare] = unused
  if (spare !== undefined)
    throw misuse(
      `importWith was given a replacement for ${print(spare)}, but ${print(specifier)} never imports that. Check its spelling, or leave it out`,
    )
  return namespaceOf(value)
}
