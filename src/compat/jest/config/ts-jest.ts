// How our loader stands in for ts-jest, and what it cannot do in its place.
import { dirname, join, resolve } from 'node:path'
import { entryAt, manifestIn, manifestOf, readFileSync } from '../../../loader/disk.js'
import { compilerOptionsFor, tsconfigsFor } from '../../../loader/resolve/tsconfig.js'
import { withSlashes } from '../../../support/files.js'
import type { TransformRule } from '../project.js'
import { upwardsFrom } from './files.js'
import { filesInRoots } from './jest-files.js'
import { findModule } from './load.js'
import { escapePattern, isOff, type RawConfig } from './suite.js'

/** What our loader makes of a transformer's options. `inexact` names those that it does not follow. */
export interface StandIn {
  compile: TransformRule['compile']
  inexact: string[]
}

/** The stand-in for ts-jest with these options. `enums` gives the file of each ambient `const enum`, by its name. */
export function tsJestStandIn(options: RawConfig, root: string): StandIn & { enums(): Map<string, string> } {
  const {
    tsConfig,
    tsconfig: given = tsConfig,
    isolatedModules,
    diagnostics: _,
    useESM: __,
    ...others
  } = options
  const named =
    typeof given === 'string'
      ? resolve(
          root,
          given.replace('<rootDir>', () => root),
        )
      : undefined
  if (named && !entryAt(named)) throw new Error(`ts-jest's tsconfig names ${given}, which is not there`)
  const tsconfig =
    named ??
    upwardsFrom(root)
      .map((folder) => join(folder, 'tsconfig.json'))
      .find(entryAt)
  const compilerOptions = typeof given === 'object' ? given : undefined
  const inRoot = join(root, 'index.ts')
  const all = { ...compilerOptionsFor(inRoot, tsconfigsFor(inRoot, tsconfig), true), ...compilerOptions }
  const typescript = findModule('typescript/package.json', root)
  const hasInterop =
    all.esModuleInterop ??
    (/^node|^preserve/i.test(String(all.module)) ||
      Number.parseInt(String(typescript && manifestOf(typescript)?.fields.version), 10) >= 6)
  const early = { exportsClassesEarly: /^es(?:\d|201\d|202[01])$/i.test(String(all.target ?? 'es2015')) }
  return {
    compile: {
      ...early,
      tsconfig,
      compilerOptions,
      hasAnyTsconfig: true,
      defaults: { target: 'es2015' },
      isLikeTsc: true,
      isStrict: Boolean(all.alwaysStrict ?? all.strict),
      hasOwnDefault: !hasInterop,
    },
    inexact: [
      ...Object.keys(others).filter((name) => !isOff(others[name])),
      ...['noImplicitUseStrict', 'noEmitHelpers', 'reactNamespace'].filter((name) => all[name]),
      // There a class is a function, so that `instanceof` fails for a subclass of Error, and a Set cannot be spread.
      ...(/^es[35]$/i.test(String(all.target)) ? [`target ${all.target}`] : []),
    ],
    enums() {
      if (isolatedModules || all.isolatedModules) return new Map()
      const folder = tsconfig ? dirname(tsconfig) : root
      // The types that tsc has written there are of enums that have code.
      const built = all.outDir ? [`^${escapePattern(withSlashes(resolve(folder, String(all.outDir))))}/`] : []
      const roots = root.startsWith(folder) ? [folder] : [root, folder]
      return new Map([...filesInRoots(roots, built), ...typesOfDependencies(root)].flatMap(ambientEnumsIn))
    },
  }
}

/** The main file of the types of each package that the project depends on. */
function typesOfDependencies(root: string): string[] {
  const folders = upwardsFrom(root)
  const { dependencies, devDependencies } = manifestOf(join(root, 'index.ts'))?.fields ?? {}
  return Object.keys({ ...Object(dependencies), ...Object(devDependencies) }).flatMap((name) => {
    const manifest = folders.map((folder) => manifestIn(join(folder, 'node_modules', name))).find(Boolean)
    if (!manifest) return []
    const { types, typings, main = 'index.js' } = manifest.fields
    const path = join(manifest.folder, String(types ?? typings ?? main))
    return (
      [path.replace(/(?:\.d\.ts|\.js)?$/, '.d.ts'), join(dirname(path), 'index.d.ts')].find(entryAt) ?? []
    )
  })
}

/**
 * The `const enum`s in a file that have types and no code. tsc writes their values into each file that uses them,
 * which a compiler that sees one file at a time cannot do.
 */
function ambientEnumsIn(file: string): [name: string, file: string][] {
  const source = /\.[cm]?tsx?$/.test(file) ? readFileSync(file, 'utf8') : ''
  if (!source.includes(/\.d\.[cm]?ts$/.test(file) ? 'const enum' : 'declare const enum')) return []
  const { tokensOf }: typeof import('../../../core/lexer.js') = require('../../../core/lexer.js')
  const words = Array.from(tokensOf(source), ({ value }) => value)
  return words
    .filter((_, index) => words[index - 2] === 'const' && words[index - 1] === 'enum')
    .map((name) => [name, file])
}
