// Decides for each entry of Jest's `transform` whether our loader stands in for it.

import { join, resolve } from 'node:path'
import { typeScriptVersion } from '../../../loader/compile/typescript.js'
import { entryAt, manifestOf, parseJson, toJson } from '../../../loader/disk.js'
import { hasCompiler } from '../../../loader/esbuild.js'
import { compilerOptionsFor, tsconfigsFor } from '../../../loader/resolve/tsconfig.js'
import { withSlashes } from '../../../support/files.js'
import { packageIn } from '../environments/names.js'
import type { TransformRule } from '../project.js'
import { stampOf } from '../stamps.js'
import { readBabelConfig } from './babel.js'
import { type ConfigLoader, findModule, needModule, readJson } from './load.js'
import { isOff, type RawConfig } from './suite.js'

type Compile = TransformRule['compile']

/** What is known of the project. */
export interface TransformGround {
  root: string
  /** The options of ts-jest in their old place, among the globals. */
  ofTsJest: RawConfig | undefined
  /** The .babelrc files below its roots. */
  babelFiles: string[]
  loader: ConfigLoader
}

const canCompile = (): boolean => hasCompiler() || typeScriptVersion() !== undefined

function likeTsJest(options: RawConfig, { root, loader }: TransformGround): Compile | undefined {
  const {
    tsconfig: given = options.tsConfig,
    astTransformers,
    babelConfig,
    stringifyContentPathRegex,
    compiler,
  } = options
  if (![astTransformers, babelConfig, stringifyContentPathRegex, compiler].every(isOff)) return undefined
  if (options.diagnostics && !options.diagnostics.warnOnly)
    loader.findings.notes.add("ts-jest's diagnostics are not made: run tsc --noEmit to check the types")
  const named =
    typeof given === 'string'
      ? resolve(
          root,
          given.replace('<rootDir>', () => root),
        )
      : undefined
  if (named && !entryAt(named)) throw new Error(`ts-jest's tsconfig names ${given}, which is not there`)
  const tsconfig = named ?? [join(root, 'tsconfig.json')].find(entryAt)
  const compilerOptions = typeof given === 'object' ? given : undefined
  const inRoot = join(root, 'index.ts')
  const all = { ...compilerOptionsFor(inRoot, tsconfigsFor(inRoot, tsconfig), true), ...compilerOptions }
  const typescript = findModule('typescript/package.json', root)
  const hasInterop =
    all.esModuleInterop ??
    (/^node|^preserve/i.test(String(all.module)) ||
      Number.parseInt(String(typescript && manifestOf(typescript)?.fields.version), 10) >= 6)
  return {
    tsconfig,
    compilerOptions,
    hasAnyTsconfig: true,
    defaults: { target: 'es2015' },
    isLikeTsc: true,
    isStrict: Boolean(all.alwaysStrict ?? all.strict),
    hasOwnDefault: !hasInterop,
  }
}

function likeSwc(given: RawConfig, { root }: TransformGround): Compile | undefined {
  let options = given
  try {
    if (isOff(given) && entryAt(join(root, '.swcrc'))) options = readJson(join(root, '.swcrc'))
  } catch {
    // swc reads more than JSON.
    return undefined
  }
  const { transform = {}, experimental, target } = options.jsc ?? {}
  if (!isOff(experimental?.plugins) || !isOff(transform.optimizer) || Array.isArray(options)) return undefined
  const { react = {}, legacyDecorator, decoratorMetadata, useDefineForClassFields } = transform
  const compilerOptions = {
    jsx: react.pragma ? 'react' : 'react-jsx',
    jsxFactory: react.pragma,
    jsxImportSource: react.importSource,
    experimentalDecorators: legacyDecorator ?? options.jsc?.parser?.decorators,
    emitDecoratorMetadata: decoratorMetadata,
    useDefineForClassFields,
    target,
  }
  // Without its undefined values, which would hide those of a tsconfig.json.
  return { compilerOptions: parseJson(toJson(compilerOptions)), hasAnyTsconfig: true, isStrict: true }
}

async function likeBabel(
  options: RawConfig,
  { root, babelFiles, loader }: TransformGround,
): Promise<Omit<TransformRule, 'pattern'>> {
  const { excludeJestPreset: _, ...inline } = options
  const { isUsual, isSet, compilerOptions, stamp } = await readBabelConfig(root, inline, babelFiles, loader)
  if (isUsual && (!isSet || canCompile())) return { compile: { compilerOptions, isStrict: isSet } }
  const beside = findModule('babel-jest', root)
  const file = findModule('@babel/core', root) ?? (beside && findModule('@babel/core', join(beside, '..')))
  if (!file)
    throw new Error(
      'the Babel config needs a package that is not installed. Run: npm install --save-dev @babel/core',
    )
  return {
    compile: {},
    transformer: { file, isBabel: true, options: inline, stamp: stamp() + stampOf([file]) },
  }
}

/** The rule for one entry of `transform`. */
export async function transformRuleOf(
  pattern: string,
  [name, options = {}]: [string, RawConfig?],
  ground: TransformGround,
): Promise<TransformRule> {
  const known = packageIn(name).replace(/^stand-in:|\/legacy$/g, '')
  if (known === 'babel-jest') return { pattern, ...(await likeBabel(options, ground)) }
  const isOfNext = withSlashes(name).includes('next/dist/build/swc/jest-transformer')
  const compile =
    known === 'ts-jest'
      ? likeTsJest({ ...ground.ofTsJest, ...options }, ground)
      : known === '@swc/jest' || (isOfNext && isOff(options.swcPlugins) && isOff(options.compilerOptions))
        ? likeSwc(options, ground)
        : undefined
  if (compile && (canCompile() || !findModule(name, ground.root))) return { pattern, compile }
  const file = needModule(name.replace('stand-in:', ''), ground.root, 'transform')
  // Many transformers hand the file on to Babel or swc.
  const { stamp } = await readBabelConfig(ground.root, {}, ground.babelFiles, ground.loader)
  const files = [file, ...[join(ground.root, '.swcrc')].filter(entryAt)]
  return {
    pattern,
    compile: {},
    transformer: { file, isBabel: false, options, stamp: toJson(options) + stampOf(files) + stamp() },
  }
}
