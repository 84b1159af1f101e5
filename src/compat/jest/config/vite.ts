// The part of a Vitest config that is Vite's: how modules are found and compiled, and what is defined for them.
// Whatever our loader lacks for it is a reason to run the project's Vite.

import { join, resolve } from 'node:path'
import picomatch from 'picomatch'
import { entryAt, manifestIn, parseJson, toJson } from '../../../loader/disk.js'
import type { AliasRule } from '../../../loader/resolve/resolver.js'
import { listOf } from '../../../support/lists.js'
import type { PatternData, ProjectSettings, ViteLoading } from '../project.js'
import { loadEnv } from './env-files.js'
import { filesNamed } from './files.js'
import { aliasesOf, withoutUndefined } from './merge.js'
import { escapePattern, type Findings, patternOf, type RawConfig } from './suite.js'
import { flattenPlugins, isStandIn } from './vitest-stand-ins.js'

const EXTENSIONS = ['.mjs', '.js', '.mts', '.ts', '.jsx', '.tsx', '.json']
const HARMLESS = `test root extends mode appType build builder cacheDir clearScreen configFile customLogger dev devtools
  experimental future html legacy logLevel optimizeDeps preview server worker`
const HARMLESS_FOR_COMPILERS = `target keepNames legalComments sourcemap charset logOverride logLevel supported jsxDev
  minify minifyIdentifiers minifySyntax minifyWhitespace treeShaking format platform loader include`
/** The options of each plugin that our loader follows, or that change nothing in a test. */
const PLUGIN_OPTIONS = {
  react: 'jsxImportSource jsxRuntime fastRefresh include devTarget',
  paths: 'projects loose ignoreConfigErrors',
  swc: 'module sourceMaps',
}
/** Vitest leaves these out of `define`. */
const NEVER_DEFINED = ['process', 'process.env', 'global', 'import.meta.vitest']

const WITHOUT_TSCONFIG = {
  jsx: 'react',
  jsxFactory: 'React.createElement',
  jsxFragmentFactory: 'React.Fragment',
  jsxImportSource: 'react',
  useDefineForClassFields: true,
}
const EVERYTHING = { source: '', flags: '' }

/** The project whose config is read. */
export interface ViteProject {
  root: string
  mode: string
  /** The major version of its Vite, if that is known. */
  viteVersion: number | undefined
}

function aliasRuleOf({ find, replacement, customResolver }: RawConfig, findings: Findings): AliasRule {
  if (customResolver || typeof replacement !== 'string') findings.lacks(`the resolver of the alias ${find}`)
  if (typeof find !== 'string') return { pattern: patternOf(find), targets: [String(replacement)] }
  const [name, target] =
    find.endsWith('/') && replacement.endsWith('/')
      ? [find.slice(0, -1), replacement.slice(0, -1)]
      : [find, replacement]
  return {
    pattern: { source: `^${escapePattern(name)}(?=/|$)`, flags: '' },
    targets: [target.replaceAll('$', '$$$$')],
  }
}

function compileOptionsOf(
  { esbuild, oxc }: RawConfig,
  react: RawConfig | undefined,
  viteVersion: number | undefined,
  findings: Findings,
): Pick<ViteLoading, 'compile' | 'compileJsx'> {
  const { jsx, jsxFactory, jsxFragment, jsxImportSource, jsxInject, tsconfigRaw, ...ofEsbuild } =
    esbuild || {}
  const { jsx: ofJsx, jsxInject: injected = jsxInject, decorator, ...ofOxc } = oxc || {}
  findings.judge(ofEsbuild, HARMLESS_FOR_COMPILERS, 'esbuild.')
  findings.judge(ofOxc, HARMLESS_FOR_COMPILERS, 'oxc.')
  // The automatic runtime has the same effect as this one import.
  if (injected && !/^import (?:\* as )?React from ['"]react['"];?$/.test(injected))
    findings.lacks('jsxInject')
  const factory = jsxFactory ?? ofJsx?.pragma
  const ofPlugin = react && (react.jsxRuntime ?? 'automatic')
  const runtime = injected ? 'automatic' : (ofPlugin ?? ofJsx?.runtime ?? jsx ?? (factory && 'classic'))
  const compilerOptions = withoutUndefined({
    ...(typeof tsconfigRaw === 'string' ? parseJson(tsconfigRaw) : tsconfigRaw)?.compilerOptions,
    ...withoutUndefined({
      jsx: runtime && (runtime === 'automatic' ? 'react-jsx' : 'react'),
      jsxFactory: factory,
      jsxFragmentFactory: jsxFragment ?? ofJsx?.pragmaFrag,
      jsxImportSource: react?.jsxImportSource ?? jsxImportSource ?? ofJsx?.importSource,
      experimentalDecorators: decorator?.legacy,
      emitDecoratorMetadata: decorator?.emitDecoratorMetadata,
    }),
  })
  // With such a target, a field without a value is only a type.
  const old = { target: 'es2015' }
  // Vite 8 compiles with Oxc, to which a tsconfig.json only counts for the files that it includes.
  if (viteVersion === undefined || viteVersion >= 8) {
    const compile = {
      isStrict: true,
      hasAnyTsconfig: !viteVersion,
      defaults: { jsx: 'react-jsx' },
      tsconfigDefaults: old,
      compilerOptions,
    }
    return {
      compile,
      compileJsx: { ...compile, compilerOptions: { useDefineForClassFields: true, ...compilerOptions } },
    }
  }
  // Earlier versions take the nearest one, but only for TypeScript.
  const compile = {
    isStrict: true,
    hasAnyTsconfig: true,
    defaults: { ...old, jsx: 'react' },
    compilerOptions,
  }
  return { compile, compileJsx: { ...compile, compilerOptions: { ...WITHOUT_TSCONFIG, ...compilerOptions } } }
}

/** Looks at what only counts for the styles that are read. */
function judgeStyles({ css = {}, test }: RawConfig, root: string, findings: Findings): void {
  findings.judge(css, 'devSourcemap preprocessorMaxWorkers', 'css.')
  if (test.css.modules?.classNameStrategy === 'scoped') findings.lacks('the classNameStrategy scoped')
  const configs = ['postcss.config', '.postcssrc'].flatMap((name) =>
    filesNamed(root, name, ['json', 'yaml', 'yml']),
  )
  if (configs.length > 0 || entryAt(join(root, '.postcssrc')) || manifestIn(root)?.fields.postcss)
    findings.lacks('PostCSS')
}

/** The options of the plugins that our loader stands in for. It lacks any other plugin. */
async function standInOptions(plugins: unknown, root: string, findings: Findings): Promise<RawConfig> {
  const options: RawConfig = {}
  for (const plugin of await flattenPlugins(plugins)) {
    if (isStandIn(plugin)) {
      options[plugin.does] = plugin.options
      findings.judge(plugin.options, PLUGIN_OPTIONS[plugin.does], `${plugin.name}'s option `)
    } else if (plugin.apply !== 'build') findings.lacks(`the plugin ${plugin.name ?? 'without a name'}`)
  }
  if (options.swc && entryAt(join(root, '.swcrc'))) findings.lacks('.swcrc')
  const [first = '.json', ...more] = options.paths?.projects ?? []
  if (more.length > 0 || !first.endsWith('.json')) findings.lacks("vite-tsconfig-paths's option projects")
  return options
}

/** The conditions of `exports` for a server and for a page. */
function conditionsOf({ resolve, ssr }: RawConfig, viteVersion = 6): [string[], string[]] {
  const usual = ['node', process.env.NODE_ENV === 'production' ? 'production' : 'development']
  const complete = (more: string[] = []): string[] =>
    [...new Set([...usual, ...more])].filter((name) => name !== 'module' && !name.includes('|'))
  // From Vite 6 on, `resolve` at the top level is only for pages.
  const forServer = ssr?.resolve?.conditions ?? (viteVersion < 6 ? resolve?.conditions : [])
  return [complete(forServer), complete(resolve?.conditions)]
}

function stylesOf(css: boolean | RawConfig = false): ViteLoading['styles'] {
  if (typeof css === 'boolean') return { include: css ? [EVERYTHING] : [], exclude: [], hasPlainNames: false }
  return {
    include: listOf<RegExp>(css.include).map(patternOf),
    exclude: listOf<RegExp>(css.exclude).map(patternOf),
    hasPlainNames: css.modules?.classNameStrategy === 'non-scoped',
  }
}

/** `define` gives globals, and variables for `import.meta.env` and `process.env`. */
function definitionsOf(define: RawConfig): Pick<ProjectSettings, 'defines' | 'env'> {
  const [defines, env]: [Record<string, string>, Record<string, string>] = [{}, {}]
  for (const [name, value] of Object.entries(define).filter(([one]) => !NEVER_DEFINED.includes(one))) {
    const code = typeof value === 'string' ? value : (toJson(value) ?? 'undefined')
    const [, variable] = /^(?:import\.meta|process)\.env\.(.+)/.exec(name) ?? []
    const evaluate = (): RawConfig => require('node:vm').runInThisContext(`(${code})`)
    if (name === 'import.meta.env') Object.assign(env, evaluate())
    else if (variable === undefined) defines[name] = code
    else if (code !== 'undefined') env[variable] = String(evaluate())
  }
  return { defines, env }
}

/** The variables that Vite has for `import.meta.env`. */
export function variablesOf(
  { envDir = '', envPrefix, base = '/' }: RawConfig,
  { root, mode }: ViteProject,
): Record<string, string> {
  return {
    MODE: mode,
    BASE_URL: base.startsWith('/') ? base.replace(/\/?$/, '/') : '/',
    DEV: process.env.NODE_ENV === 'production' ? '' : '1',
    PROD: process.env.NODE_ENV === 'production' ? '1' : '',
    ...(envDir !== false && loadEnv(mode, resolve(root, envDir), envPrefix)),
  }
}

/** The settings that come from Vite's part of a config, and from the keys of `test` that are about modules. */
export async function readVitePart(
  config: RawConfig,
  project: ViteProject,
  findings: Findings,
): Promise<Pick<ProjectSettings, 'resolve' | 'defines' | 'env'> & { loading: ViteLoading }> {
  const { root, viteVersion } = project
  const {
    plugins,
    resolve: resolving = {},
    define = {},
    publicDir = 'public',
    assetsInclude,
    ssr = {},
    ...others
  } = config
  const {
    alias,
    extensions = EXTENSIONS,
    mainFields = [],
    dedupe = [],
    tsconfigPaths,
    ...ofResolve
  } = resolving
  const test = config.test ?? {}
  findings.judge(others, `${HARMLESS} base css envDir envPrefix esbuild oxc`)
  findings.judge(ofResolve, 'conditions', 'resolve.')
  findings.judge({ ...ssr, ...ssr.resolve }, 'noExternal external optimizeDeps resolve conditions', 'ssr.')
  const styles = stylesOf(test.css)
  if (styles.include.length > 0) judgeStyles(config, root, findings)

  const { react, paths } = await standInOptions(plugins, root, findings)
  const [conditions, webConditions] = conditionsOf(config, viteVersion)
  const patternsOf = (given: unknown, ofText: (text: string) => RegExp): PatternData[] =>
    listOf(given).map((one) =>
      one === true ? EVERYTHING : patternOf(typeof one === 'string' ? ofText(one) : (one as RegExp)),
    )
  const inPackage = (name: string): RegExp =>
    new RegExp(`/node_modules/${escapePattern(name).replaceAll('\\*', '.*')}`)
  const inlined = [test.server?.deps?.inline, test.deps?.inline, ssr.noExternal].flatMap((one) => one || [])
  const variables = variablesOf(config, project)
  const { defines, env } = definitionsOf(define)
  return {
    resolve: {
      aliases: [...aliasesOf(test.alias), ...aliasesOf(alias)].map((one) => aliasRuleOf(one, findings)),
      extensions,
      conditions,
      mainFields: [...mainFields, 'main'],
      hasPathsLast: !paths && !tsconfigPaths,
      ...(paths?.projects?.[0]?.endsWith('.json') && { tsconfig: resolve(root, paths.projects[0]) }),
      roots: [root, resolve(root, publicDir || '')],
    },
    loading: {
      flavour: 'vitest',
      ...compileOptionsOf(config, react, viteVersion, findings),
      webConditions,
      inlined: patternsOf(inlined, inPackage),
      external: patternsOf(test.server?.deps?.external ?? test.deps?.external, inPackage),
      deduped: dedupe,
      assets: patternsOf(assetsInclude, (glob) => picomatch.makeRe(glob, { dot: true })),
      base: variables.BASE_URL as string,
      publicFolder: resolve(root, publicDir || 'public'),
      styles,
    },
    defines,
    env: { ...variables, ...env, ...test.env },
  }
}
