// Finds the module for any specifier, by the rules of Node and TypeScript or by those of a project's config.

import { createRequire, isBuiltin } from 'node:module'
import { join, sep } from 'node:path'
import { fileURLToPath } from 'node:url'
import { noteModule } from '../../support/uses.js'
import { isInPackage, realFile } from '../disk.js'
import { type PackageRules, resolvePackage } from './packages.js'
import { type AliasTarget, isPath, pathRulesOf, resolveAlias, resolvePath, splitSuffix } from './paths.js'

/** Which conditions of a package's `exports` a request has. */
export type RequestKind = 'import' | 'require'

/** A rule that gives a specifier another meaning. */
export interface AliasRule {
  pattern: { source: string; flags: string }
  /** What takes the place of the match, with `$1` for a group. The first that is found counts. */
  targets: string[]
  /** Whether it takes the place of the whole specifier, as in Jest. */
  isWhole?: boolean
}

/** What a project's config says about finding modules. It is plain data. */
export interface ResolveRules extends Partial<Omit<PackageRules, 'conditions'>> {
  aliases?: AliasRule[]
  /** The conditions beside `import` or `require`, in place of those of Node. */
  conditions?: string[]
  /** Whether the rules hold for every request, as in Jest, or only for the `import` of a project's file, as in Vitest. */
  reachesPackages?: boolean
  /** Whether the `paths` of a tsconfig.json only count for what is not found otherwise. */
  hasPathsLast?: boolean
  /** The tsconfig.json to use in place of the nearest. */
  tsconfig?: string
  /** The folders in which a path that starts with `/` is looked for first. */
  roots?: string[]
}

/** Gives an answer from an earlier test file, or else that of `find`. */
interface ResolverMemory {
  recall(key: string, specifier: string, importer: string, find: () => string): string
}

const FLAGS = [...process.execArgv, ...(process.env.NODE_OPTIONS?.split(' ') ?? [])]
const NODE_CONDITIONS = ['node', 'node-addons', 'module-sync'].concat(
  FLAGS.flatMap((flag, index) =>
    flag === '-C' || flag === '--conditions'
      ? (FLAGS[index + 1] ?? [])
      : (/^--conditions=(.*)/.exec(flag)?.[1] ?? []),
  ),
)

/** Resolves specifiers, and remembers what it has found for as long as the process lasts, as Node does. */
export class Resolver {
  /** Set in a worker. This file imports nothing of the core, since Node's loader thread runs it too. */
  static memoryFor: ((rules: ResolveRules) => ResolverMemory) | undefined
  private readonly known = new Map<string, string>()
  private readonly earlier: ResolverMemory | undefined
  private readonly aliases: (AliasRule & { regExp: RegExp })[]

  /** `guard` runs the code that goes to the disk, and can keep a test's spies away from it. */
  constructor(
    private readonly rules: ResolveRules = {},
    private readonly guard = (find: () => string): string => find(),
  ) {
    this.earlier = Resolver.memoryFor?.(rules)
    this.aliases = (rules.aliases ?? []).map((rule) => ({
      ...rule,
      regExp: new RegExp(rule.pattern.source, rule.pattern.flags),
    }))
  }

  /**
   * The real path of a module, with the `?query` that it was given, or a URL such as `node:fs`. For one that is not
   * there, it throws Node's error. `isImport` is false for a call of `require`.
   */
  resolve(specifier: string, importer: string, kind: RequestKind, isImport = kind === 'import'): string {
    const rules = this.rules.reachesPackages || (isImport && !isInPackage(importer)) ? this.rules : undefined
    const pathRules = rules?.extensions ? undefined : pathRulesOf(importer)
    const key = `${importer.slice(0, importer.lastIndexOf(sep))}\0${specifier}\0${kind}${Boolean(rules)}${pathRules?.prefersSource}`
    let id = this.known.get(key)
    if (id === undefined) {
      const find = (): string =>
        this.find(specifier, importer, kind, { ...pathRules, ...rules }, rules ? this.aliases : [])
      id = this.guard(() => this.earlier?.recall(key, specifier, importer, find) ?? find())
      this.known.set(key, id)
    }
    noteModule(id)
    return id
  }

  /** Like `resolve`, but gives nothing for a module that is not there. */
  tryResolve(...args: Parameters<Resolver['resolve']>): string | undefined {
    try {
      return this.resolve(...args)
    } catch {
      return undefined
    }
  }

  /** The modules that a specifier may mean. A package may have one file for `import` and another for `require`. */
  resolveAll(specifier: string, importer: string): string[] {
    const kinds = ['import', 'require'] as const
    return [...new Set(kinds.flatMap((kind) => this.tryResolve(specifier, importer, kind, true) ?? []))]
  }

  private find(
    specifier: string,
    importer: string,
    kind: RequestKind,
    rules: ResolveRules,
    aliases: Resolver['aliases'],
  ): string {
    const alias = aliases.find(({ regExp }) => specifier.search(regExp) !== -1)
    const targets = alias?.targets.map((target) => applyAlias(specifier, alias.regExp, target, alias.isWhole))
    for (const target of targets ?? [specifier]) {
      if (isBuiltin(target)) return target.replace(/^(?:node:)?/, 'node:')
      if (target.startsWith('data:')) return target
      // A name may really have a `#` or a `?` in it.
      const [name, suffix] = splitSuffix(target)
      const whole = suffix && !target.startsWith('file:') && locate(target, importer, kind, rules)
      const file =
        whole || locate(name.startsWith('file:') ? fileURLToPath(name) : name, importer, kind, rules)
      if (file) return realFile(file) + (whole ? '' : suffix)
    }
    if (!targets) return createRequire(importer).resolve(specifier)
    const message = `Cannot find module '${specifier}' from ${importer}: the config maps it to ${targets.join(' or ')}`
    throw Object.assign(new Error(message), { code: 'MODULE_NOT_FOUND', isAliased: true })
  }
}

function applyAlias(specifier: string, pattern: RegExp, target: string, isWhole = false): string {
  if (!isWhole) return specifier.replace(pattern, target)
  const match = specifier.match(pattern)
  return target.replace(/\$(\d+)/g, (_, group) => match?.[Number(group)] ?? '')
}

function locate(name: string, importer: string, kind: RequestKind, rules: ResolveRules): string | undefined {
  const pathRules = rules as PackageRules
  if (isPath(name)) {
    const inRoots = name.startsWith('/') ? (rules.roots ?? []).map((root) => join(root, name)) : []
    for (const path of [...inRoots, name]) {
      const file =
        resolvePath(path, importer, pathRules) ??
        (path.includes('%') ? resolvePath(decodeURI(path), importer, pathRules) : undefined)
      if (file) return file
    }
    return undefined
  }
  const inPackage = (specifier: string, from: string): string | undefined => {
    const under = (first: RequestKind): string | undefined =>
      resolvePackage(specifier, from, {
        ...pathRules,
        conditions: [first, ...(rules.conditions ?? NODE_CONDITIONS)],
      })
    // A package that offers only the other kind can still be loaded.
    return under(kind) ?? under(kind === 'import' ? 'require' : 'import')
  }
  const follow = (target: AliasTarget | undefined): string | undefined =>
    typeof target === 'object'
      ? (inPackage(target.specifier, join(target.folder, 'index.js')) ?? target.file)
      : target
  return (
    (rules.hasPathsLast ? undefined : follow(resolveAlias(name, importer, false, rules.tsconfig))) ??
    inPackage(name, importer) ??
    follow(resolveAlias(name, importer, true, rules.tsconfig))
  )
}
