// Decides what compiles the files for each entry of Jest's `transform`. That is the project's own transformer, except
// that our loader stands in for ts-jest, which is slow, and for a tool that is not installed.

import { join } from 'node:path'
import { typeScriptVersion } from '../../../loader/compile/typescript.js'
import { entryAt } from '../../../loader/disk.js'
import { hasCompiler } from '../../../loader/esbuild.js'
import { packageIn } from '../environments/names.js'
import type { TransformRule } from '../project.js'
import { babelConfigsOf, babelSteps, findBabelPackage } from './babel.js'
import { findModule, needModule, readJson } from './load.js'
import { withoutUndefined } from './merge.js'
import { stampOf } from './stamps.js'
import { type Findings, isOff, type RawConfig } from './suite.js'
import { jestSteps, Transformer, type TransformSteps } from './transformer.js'
import { type StandIn, tsJestStandIn } from './ts-jest.js'

type Rule = Omit<TransformRule, 'pattern'>

/** The project whose `transform` is read. */
export interface TransformedProject {
  root: string
  /** The folder in which Babel looks for `babel.config.js`. */
  babelRoot: string
  /** All files below its roots. */
  files: string[]
  /** The options of ts-jest in their old place, among the globals. */
  tsJestGlobals: RawConfig | undefined
  /** A text for the keys of the cache. Under `--no-cache` it differs in each run. */
  salt: string
  /** Its config, as a transformer gets it. */
  config: RawConfig
  /** Those of the whole run. */
  transformers: Transformer[]
  findings: Findings
}

/** The options of swc that our loader follows, or that change nothing. */
const SWC_OPTIONS =
  /^(?:\$schema|sourceMaps|module\.type|jsc\.(?:parser\..*|target|keepClassNames|externalHelpers|transform\.(?:legacyDecorator|decoratorMetadata|useDefineForClassFields|react\.(?:runtime|pragma|pragmaFrag|importSource))))$/

/** The dotted name of each value in an object that is set. */
function namesIn(options: RawConfig, prefix = ''): string[] {
  return Object.entries(options).flatMap(([key, value]) => {
    if (isOff(value)) return []
    return typeof value === 'object' && !Array.isArray(value)
      ? namesIn(value, `${prefix}${key}.`)
      : prefix + key
  })
}

function swcStandIn(given: RawConfig, root: string): StandIn {
  const options = isOff(given) && entryAt(join(root, '.swcrc')) ? readJson(join(root, '.swcrc')) : given
  const { transform = {}, parser, target = 'es2022' } = options.jsc ?? {}
  const { react = {}, legacyDecorator, decoratorMetadata, useDefineForClassFields } = transform
  const compilerOptions = withoutUndefined({
    jsx: react.runtime === 'automatic' ? 'react-jsx' : 'react',
    jsxFactory: react.pragma,
    jsxFragmentFactory: react.pragmaFrag,
    jsxImportSource: react.importSource,
    experimentalDecorators: legacyDecorator ?? parser?.decorators,
    emitDecoratorMetadata: decoratorMetadata,
    useDefineForClassFields,
    target,
  })
  return {
    compile: { compilerOptions, hasAnyTsconfig: true, isStrict: true },
    inexact: [
      ...namesIn(options).filter((name) => !SWC_OPTIONS.test(name)),
      ...(/^es[35]$/.test(target) ? [`target ${target}`] : []),
    ],
  }
}

/** The rule for a tool that is not installed. Each option that only the tool can follow is a failing point. */
function withoutTool(name: string, { compile, inexact }: StandIn, findings: Findings): Rule {
  for (const option of inexact)
    findings.lacks(`${option} without ${name}`, `Run: npm install --save-dev ${name}`)
  return { compile }
}

/** Adds a transformer to those of the run, and gives its number. `more` are files that its output depends on. */
function add(main: string, steps: TransformSteps, project: TransformedProject, more: string[] = []): number {
  const { transformers, salt, findings } = project
  for (const file of [main, ...more]) findings.files.add(file)
  return transformers.push(new Transformer(main, steps, salt + stampOf([main, ...more]))) - 1
}

function addJestTransformer(
  main: string,
  options: RawConfig,
  project: TransformedProject,
  more: string[] = [],
): number {
  const { root, babelRoot, files, config } = project
  // Many transformers hand the file on to Babel or swc.
  const configs = [...babelConfigsOf(root, babelRoot, files), ...[join(root, '.swcrc')].filter(entryAt)]
  return add(main, jestSteps(main, options, config), project, [...configs, ...more])
}

function babelRule(given: RawConfig, project: TransformedProject): Rule {
  const { root, babelRoot, files, config, findings } = project
  const { excludeJestPreset, ...inline } = given
  // Without a config, Babel only hoists mocks, as our loader does.
  if (isOff(inline) && babelConfigsOf(root, babelRoot, files).length === 0) return { compile: {} }
  const file = findBabelPackage('@babel/core', root)
  if (!file) {
    const compile = { isStrict: true, defaults: { jsx: 'react-jsx' } }
    return withoutTool('@babel/core', { compile, inexact: ['a Babel config'] }, findings)
  }
  const jestPreset = excludeJestPreset ? undefined : findBabelPackage('babel-preset-jest', root)
  const presets = [...(inline.presets ?? []), ...(jestPreset ? [jestPreset] : [])]
  const steps = babelSteps(file, { cwd: config.cwd, root: babelRoot, ...inline, presets })
  return { compile: {}, transformer: add(file, steps, project) }
}

function tsJestRule(options: RawConfig, installed: string | undefined, project: TransformedProject): Rule {
  const { root, findings } = project
  const standIn = tsJestStandIn(options, root)
  if (options.diagnostics && !options.diagnostics.warnOnly)
    findings.notes.add("ts-jest's diagnostics are not made: run tsc --noEmit to check the types")
  if (!installed) return withoutTool('ts-jest', standIn, findings)
  const real = (more?: string[]): number =>
    addJestTransformer(installed, { ...options, diagnostics: false }, project, more)
  if (standIn.inexact.length > 0 || !(hasCompiler() || typeScriptVersion()))
    return { compile: {}, transformer: real() }
  const enums = standIn.enums()
  if (enums.size === 0) return { compile: standIn.compile }
  return { compile: standIn.compile, transformer: real([...enums.values()]), onlyWith: [...enums.keys()] }
}

/** The rule for one entry of `transform`. */
export function transformRuleOf(name: string, options: RawConfig, project: TransformedProject): Rule {
  const { root, tsJestGlobals, findings } = project
  const tool = packageIn(name).replace(/\/legacy$/, '')
  if (tool === 'babel-jest') return babelRule(options, project)
  const installed = findModule(name, root)
  if (tool === 'ts-jest') return tsJestRule({ ...tsJestGlobals, ...options }, installed, project)
  if (tool === '@swc/jest' && !installed) return withoutTool(tool, swcStandIn(options, root), findings)
  const file = needModule(name, root, 'transform')
  return { compile: {}, transformer: addJestTransformer(file, options, project) }
}
