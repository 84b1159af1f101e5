// The part of a Vitest config that is Vite's: how modules are found and compiled, and what is defined for them.

import { resolve } from 'node:path'
import picomatch from 'picomatch'
import { parseJson, toJson } from '../../../loader/disk.js'
import type { AliasRule } from '../../../loader/resolve/resolver.js'
import { listOf } from '../../../support/lists.js'
import type { PatternData, ProjectSettings, ViteLoading } from '../project.js'
import { loadEnv } from './env-files.js'
import { aliasesOf } from './merge.js'
import { escapePattern, type Findings, isOff, patternOf, type RawConfig } from './suite.js'
import type { KnownPlugin } from './vitest-stand-ins.js'

const EXTENSIONS = ['.mjs', '.js', '.mts', '.ts', '.jsx', '.tsx', '.json']
const HARMLESS = `test root extends mode appType build builder cacheDir clearScreen configFile css customLogger dev devtools
  experimental future html json legacy logLevel optimizeDeps preview server worker`
const HARMLESS_FOR_COMPILERS = `target include exclude drop pure keepNames legalComments sourcemap charset logOverride
  logLevel loader supported jsxDev minify minifyIdentifiers minifySyntax minifyWhitespace treeShaking format platform`
const HARMLESS_FOR_PACKAGES =
  'inline external optimizer web cacheDir fallbackCJS interopDefault registerNodeLoader'
/** Vitest leaves these out of `define`. */
const NEVER_DEFINED = ['process', 'process.env', 'global', 'import.meta.vitest']

const EVERYTHING = { source: '', flags: '' }

async function flatten(plugins: unknown): Promise<RawConfig[]> {
  const given = await plugins
  if (!Array.isArray(given)) return given ? [given] : []
  return (await Promise.all(given.map(flatten))).flat()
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
  esbuild: RawConfig,
  oxc: RawConfig,
  known: KnownPlugin[],
  findings: Findings,
): ViteLoading['compile'] {
  const {
    jsx,
    jsxFactory,
    jsxFragment,
    jsxImportSource,
    jsxInject = oxc.jsxInject,
    tsconfigRaw,
    ...ofEsbuild
  } = esbuild
  const { jsx: ofJsx, jsxInject: _, decorator, ...ofOxc } = oxc
  findings.judge(ofEsbuild, HARMLESS_FOR_COMPILERS, 'esbuild.')
  findings.judge(ofOxc, HARMLESS_FOR_COMPILERS, 'oxc.')
  // JSX finds React by itself here.
  if (jsxInject && !/\breact['"]/.test(jsxInject)) findings.lacks('jsxInject')
  const react = known.find(({ does }) => does === 'react')?.options
  if (!isOff(react?.babel) || !isOff(react?.plugins))
    findings.notes.add("the plugins in the options of Vite's React plugin are not run")
  const factory = jsxFactory ?? ofJsx?.pragma
  const isAutomatic = react || jsxInject || jsx === 'automatic' || ofJsx?.runtime === 'automatic'
  const compilerOptions = {
    ...(typeof tsconfigRaw === 'string' ? parseJson(tsconfigRaw) : tsconfigRaw)?.compilerOptions,
    ...(isAutomatic ? { jsx: 'react-jsx' } : factory && { jsx: 'react' }),
    jsxFactory: factory,
    jsxFragmentFactory: jsxFragment ?? ofJsx?.pragmaFrag,
    jsxImportSource: react?.jsxImportSource ?? jsxImportSource ?? ofJsx?.importSource,
    ...(decorator && {
      experimentalDecorators: decorator.legacy,
      emitDecoratorMetadata: decorator.emitDecoratorMetadata,
    }),
  }
  return {
    isStrict: true,
    hasAnyTsconfig: true,
    defaults: { jsx: 'react-jsx' },
    // Without its undefined values, which would hide those of a tsconfig.json.
    compilerOptions: parseJson(toJson(compilerOptions)),
  }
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

/** The settings that come from Vite's part of a config, and from the keys of `test` that are about modules. */
export async function readVitePart(
  config: RawConfig,
  root: string,
  mode: string,
  findings: Findings,
): Promise<Pick<ProjectSettings, 'resolve' | 'loading' | 'defines' | 'env'>> {
  const {
    plugins,
    resolve: resolving = {},
    define = {},
    esbuild,
    oxc,
    envDir = '',
    envPrefix,
    base = '/',
    publicDir = 'public',
    assetsInclude,
    ssr = {},
    ...unread
  } = config
  const {
    alias,
    extensions = EXTENSIONS,
    conditions = [],
    mainFields = [],
    tsconfigPaths,
    ...ofResolve
  } = resolving
  const test = config.test ?? {}
  findings.judge(unread, HARMLESS)
  findings.judge(ofResolve, 'dedupe', 'resolve.')
  findings.judge({ ...test.deps, ...test.server?.deps }, HARMLESS_FOR_PACKAGES, 'test.deps.')
  // These only count for styles that are read.
  if (!isOff(test.css)) findings.judge(config.css?.modules ?? {}, '', 'css.modules.')

  const all = (await flatten(plugins)).filter(({ apply }) => apply !== 'build')
  const known = all.filter((one): one is KnownPlugin => 'does' in one)
  const others = new Set(
    all.filter((one) => !('does' in one)).map(({ name }) => name ?? 'one without a name'),
  )
  if (others.size > 0) findings.notes.add(`these plugins of Vite are not run: ${[...others].join(', ')}`)
  const paths = known.find(({ does }) => does === 'paths')?.options
  const patternsOf = (given: unknown, ofText: (text: string) => RegExp): PatternData[] =>
    listOf(given).map((one) =>
      one === true ? EVERYTHING : patternOf(typeof one === 'string' ? ofText(one) : (one as RegExp)),
    )
  const inlined = [test.server?.deps?.inline, test.deps?.inline, ssr.noExternal].flatMap((one) => one || [])
  const { defines, env } = definitionsOf(define)
  return {
    resolve: {
      aliases: [...aliasesOf(test.alias), ...aliasesOf(alias)].map((one) => aliasRuleOf(one, findings)),
      extensions,
      conditions: [
        ...new Set(['node', 'development', ...conditions, ...listOf<string>(ssr.resolve?.conditions)]),
      ].filter((name) => name !== 'module' && !name.includes('|')),
      mainFields: [...mainFields, 'main'],
      hasPathsLast: !paths && !tsconfigPaths,
      ...(paths?.projects?.length === 1 &&
        paths.projects[0].endsWith('.json') && { tsconfig: resolve(root, paths.projects[0]) }),
      roots: [root, resolve(root, publicDir || '')],
    },
    loading: {
      flavour: 'vitest',
      compile: compileOptionsOf(esbuild || {}, oxc || {}, known, findings),
      inlined: patternsOf(
        inlined,
        (name) => new RegExp(`/node_modules/${escapePattern(name).replaceAll('\\*', '.*')}`),
      ),
      assets: patternsOf(assetsInclude, (glob) => picomatch.makeRe(glob, { dot: true })),
      publicFolder: resolve(root, publicDir || 'public'),
      styles: stylesOf(test.css),
    },
    defines,
    env: {
      MODE: mode,
      BASE_URL: base.startsWith('/') ? base.replace(/\/?$/, '/') : '/',
      DEV: process.env.NODE_ENV === 'production' ? '' : '1',
      PROD: process.env.NODE_ENV === 'production' ? '1' : '',
      ...(envDir !== false && loadEnv(mode, resolve(root, envDir), envPrefix)),
      ...env,
      ...test.env,
    },
  }
}
