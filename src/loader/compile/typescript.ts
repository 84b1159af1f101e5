// The project's own TypeScript compiler. It writes the metadata of decorators, which esbuild cannot.
import { createRequire } from 'node:module'
import { basename, dirname } from 'node:path'
import { findPeer } from '../../support/peer.js'
import { manifestIn } from '../disk.js'
import { type MappedCode, syntaxErrorAt } from './code.js'

// biome-ignore lint/suspicious/noExplicitAny: the package is optional, and its interface differs between versions
type Untyped = any

/** The options that change what is written for one file. */
const FOR_EMIT =
  `experimentalDecorators emitDecoratorMetadata strict strictNullChecks alwaysStrict jsx jsxFactory jsxFragmentFactory
  jsxImportSource verbatimModuleSyntax`.split(/\s+/)

/**
 * tsc knows an imported enum for a number or a string. One file alone does not tell, but the value does. A class whose
 * line has not run yet, as in a cycle of imports, counts as `Object`, as it does in the CommonJS that tsc writes.
 */
const TYPE_OF = `
function __tapwrightTypeOf(read) {
  let value;
  try { value = read() } catch { return Object }
  if (typeof value === "function") return value;
  const kinds = value && typeof value === "object" ? Object.entries(value).filter(([key]) => Number.isNaN(Number(key))).map(([, one]) => typeof one) : [];
  return kinds.length === 0 ? Object : kinds.every((kind) => kind === "number") ? Number : kinds.every((kind) => kind === "string") ? String : Object;
}`

let found: { manifest: string; version: string } | false | undefined
let api: Untyped

/** The version of the project's TypeScript, if it has one that can compile a single file. */
export function typeScriptVersion(): string | undefined {
  if (found === undefined) {
    const manifest = findPeer('typescript/package.json')
    const version = manifest && String(manifestIn(dirname(manifest))?.fields.version)
    // Version 7.0 has no interface for programs.
    found = manifest && version && !version.startsWith('7.0.') ? { manifest, version } : false
  }
  return found ? found.version : undefined
}

function transpileModule(source: string, fileName: string, options: Record<string, unknown>): Untyped {
  const { manifest, version } = found as Exclude<typeof found, false | undefined>
  const isNative = Number.parseInt(version, 10) >= 7
  const library = createRequire(manifest)(isNative ? 'typescript/sync' : dirname(manifest))
  api ??= isNative ? new library.API() : library
  const { JsxEmit, ModuleKind, ScriptTarget } = library
  const jsx = Object.keys(JsxEmit).find((name) => name.toLowerCase() === String(options.jsx).replace('-', ''))
  const compilerOptions = {
    ...options,
    jsx: JsxEmit[jsx ?? 'React'],
    target: ScriptTarget.ES2022 ?? ScriptTarget.ES2020,
    module: ModuleKind.Preserve ?? ModuleKind.ESNext,
  }
  return api.transpileModule(source, { fileName, compilerOptions, reportDiagnostics: true })
}

/** Compiles a file to modern JavaScript, and keeps its imports and exports. */
export function transpileWithTypeScript(
  file: string,
  source: string,
  options: Record<string, unknown>,
): MappedCode {
  const {
    outputText,
    sourceMapText,
    diagnostics = [],
  } = transpileModule(
    source,
    basename(file)
      .replace(/\.js$/, '.jsx')
      .replace(/\.[cm]ts$/, '.ts'),
    {
      ...Object.fromEntries(FOR_EMIT.filter((name) => name in options).map((name) => [name, options[name]])),
      useDefineForClassFields:
        options.useDefineForClassFields ?? !/^es(?:\d|201\d|202[01])$/i.test(String(options.target)),
      sourceMap: true,
      allowJs: true,
    },
  )
  const problem = diagnostics.find((one: Untyped) => one.category === 1 && (one.file ?? one.fileName))
  if (problem) {
    const before = source.slice(0, problem.start ?? problem.pos).split('\n')
    const text = problem.text ?? problem.messageText.messageText ?? problem.messageText
    throw syntaxErrorAt(text, file, before.length, (before.at(-1) as string).length + 1)
  }
  return { code: outputText.slice(0, outputText.lastIndexOf('//# sourceMappingURL=')), map: sourceMapText }
}

/** Has the metadata be what tsc writes when it sees the whole program, and never throw. */
export function withSafeMetadata(compiled: MappedCode): MappedCode {
  const { editCode, parseProgram, walk }: typeof import('./syntax.js') = require('./syntax.js')
  return editCode(compiled, (text) => {
    walk(parseProgram(compiled.code), (call) => {
      if (
        call.type !== 'CallExpression' ||
        call.callee.type !== 'Identifier' ||
        call.callee.name !== '__metadata'
      )
        return true
      const types = call.arguments[1]
      for (const type of types?.type === 'ArrayExpression' ? types.elements : [types]) {
        if (!type || type.type === 'UnaryExpression') continue
        text.prependRight(type.start, '__tapwrightTypeOf(() => ').appendLeft(type.end, ')')
        // For a name that it does not know, tsc writes `typeof (_a = Name) === "function" ? _a : Object`.
        if (type.type === 'ConditionalExpression' && type.consequent.type === 'Identifier')
          text.update(type.alternate.start, type.alternate.end, type.consequent.name)
      }
      return false
    })
    if (text.hasChanged()) text.append(TYPE_OF)
  })
}
