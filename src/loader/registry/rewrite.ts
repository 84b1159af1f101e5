// Rewrites a module as the body of a function, so that a registry can run it any number of times and answer its imports.
// An ES module becomes a generator, which yields each import and is sent its exports. That way one text can be run
// at once, as `require` must, or with waiting. The last parameter of the function has the tools in tools.ts.
import type { AnyNode, ExportDefaultDeclaration, Program } from 'acorn'
import type MagicString from 'magic-string'
import type { MappedCode } from '../compile/code.js'
import { isModuleSyntax } from '../compile/exports.js'
import { declaredBy, editCode, isFunction, nameIn, walk } from '../compile/syntax.js'
import { toJson } from '../disk.js'
import { findHoisting, moveToStart } from './hoist.js'
import { referencesTo } from './references.js'
import { TOOLS } from './tools.js'

/** How a file is rewritten. */
export interface RewriteOptions {
  /** As in the CommonJS that tsc writes, imports stay where they are, and an exported variable is read from the exports. */
  isLikeTsc?: boolean
  /** Whether a file with no `import` or `export` is in strict mode too. */
  isStrict?: boolean
}

/** What running the function does: run CommonJS, or give the generator of an ES module. */
export type ScriptKind = 'commonjs' | 'module' | 'async module'

const member = (object: string, name: string): string =>
  /^[a-z_$][\w$]*$/i.test(name) ? `${object}.${name}` : `${object}[${toJson(name)}]`

class Rewriter {
  /** For each top-level name that is read from elsewhere, the expression that reads it. */
  private readonly bindings = new Map<string, string>()
  /** Each exported name, with the local name or the expression for its value. */
  private readonly exported: [name: string, value: string][] = []
  private readonly imports: AnyNode[] = []
  private prologue = ''

  constructor(
    private readonly text: MagicString,
    private readonly program: Program,
    private readonly options: RewriteOptions,
  ) {}

  /** Makes the edits, and says what kind of script has come of them. `lineEnd` follows the code that is put first. */
  run(lineEnd: string): ScriptKind {
    const { text, program, options } = this
    const { firsts, typedPaths } = findHoisting(program)
    for (const { written, path } of typedPaths)
      text.remove(written.start, path.start).remove(path.end, written.end)
    const isAsync = this.rewriteExpressions(new Set(typedPaths.map(({ path }) => path)))
    const isModule = isAsync || program.body.some(isModuleSyntax)
    for (const statement of program.body) this.rewriteStatement(statement)
    const getters = this.exported.map(
      ([name, value]) =>
        `[${toJson(name)}, () => { try { return ${this.bindings.get(value) ?? value} } catch {} }]`,
    )
    if (options.isLikeTsc) this.readVariablesFromExports()
    this.rewriteReferences()
    if (!options.isLikeTsc)
      firsts.set(program, [...new Set([...(firsts.get(program) ?? []), ...this.imports])])
    for (const [list, statements] of firsts) moveToStart(text, list, statements)
    if (!isModule) {
      if (options.isStrict) text.prepend(`'use strict';${lineEnd}`)
      return 'commonjs'
    }
    // In a cycle of imports a name may be read before it has a value. Jest and Vitest then give undefined.
    text.prepend(
      `'use strict'; return ${isAsync ? 'async ' : ''}function* () { ${TOOLS}.define([${getters.join(', ')}]); ${this.prologue}${lineEnd}`,
    )
    text.append('\n}')
    return isAsync ? 'async module' : 'module'
  }

  /** Rewrites `import()` and `import.meta`, and says whether there is an `await` at the top level. */
  private rewriteExpressions(typedPaths: Set<AnyNode>): boolean {
    const inFunctions = new Set<AnyNode | undefined>()
    let isAsync = false
    walk(this.program, (node, parent) => {
      if (isFunction(node) || inFunctions.has(parent)) inFunctions.add(node)
      else
        isAsync ||=
          node.type === 'AwaitExpression' ||
          (node.type === 'ForOfStatement' && node.await) ||
          Reflect.get(node, 'kind') === 'await using'
      if (node.type === 'ImportExpression' && !typedPaths.has(node.source))
        this.text.update(node.start, node.start + 'import'.length, `${TOOLS}.import`)
      if (node.type === 'MetaProperty' && node.meta.name === 'import')
        this.text.update(node.start, node.end, `${TOOLS}.meta`)
    })
    return isAsync
  }

  private rewriteStatement(node: AnyNode): void {
    if (node.type === 'ExportDefaultDeclaration') this.rewriteDefault(node)
    else if (node.type === 'ExportNamedDeclaration' && node.declaration) {
      this.text.update(node.start, node.declaration.start, '')
      for (const name of declaredBy(node.declaration)) this.exported.push([name, name])
    } else if (node.type === 'ExportNamedDeclaration' && !node.source) {
      this.replace(node, ';')
      for (const { exported, local } of node.specifiers)
        this.exported.push([nameIn(exported) as string, nameIn(local) as string])
    } else if (isModuleSyntax(node)) this.rewriteImport(node as AnyNode & { source: AnyNode })
  }

  private rewriteImport(node: AnyNode & { source: AnyNode }): void {
    const whole = `${TOOLS}${this.imports.push(node)}`
    let more = ''
    /** A name is read from the exports themselves, which is quick. The default and the namespace need a view of them. */
    const read = (name: string | undefined): string => {
      if (name !== undefined && name !== 'default') return member(whole, name)
      more = `, ${whole}$ = ${TOOLS}.namespaceOf(${whole})`
      return name ? `${whole}$.default` : `${whole}$`
    }
    if (node.type === 'ExportAllDeclaration') {
      if (node.exported) this.exported.push([nameIn(node.exported) as string, read(undefined)])
      else more = `; ${TOOLS}.exportAll(${whole})`
    }
    for (const one of node.type === 'ExportNamedDeclaration' ? node.specifiers : [])
      this.exported.push([nameIn(one.exported) as string, read(nameIn(one.local))])
    for (const one of node.type === 'ImportDeclaration' ? node.specifiers : []) {
      const name =
        one.type === 'ImportSpecifier'
          ? nameIn(one.imported)
          : one.type === 'ImportDefaultSpecifier'
            ? 'default'
            : undefined
      this.bindings.set(one.local.name, read(name))
    }
    // The request is made here, so that the error for a missing module has this line in its stack.
    this.replace(node, `const ${whole} = yield ${TOOLS}.request(${toJson(nameIn(node.source))})${more};`)
  }

  private rewriteDefault(node: ExportDefaultDeclaration): void {
    const { text } = this
    const { declaration } = node
    const [own] = declaredBy(declaration)
    const name = own ?? `${TOOLS}Default`
    this.exported.push(['default', name])
    if (own !== undefined) text.update(node.start, declaration.start, '')
    else if (declaration.type === 'FunctionDeclaration') {
      // It stays a declaration, since a module in a cycle may call it before this line has run.
      const start = `${declaration.async ? 'async ' : ''}function${declaration.generator ? '*' : ''} ${name}`
      text.update(
        node.start,
        text.original.lastIndexOf('(', (declaration.params[0] ?? declaration.body).start),
        start,
      )
      this.prologue = `${TOOLS}.nameDefault(${name});`
    } else
      text
        .update(node.start, declaration.start, `const ${name} = { default: `)
        .appendLeft(declaration.end, ' }.default;')
  }

  /** Puts `code` in the place of a statement, and keeps the lines that follow where they are. */
  private replace({ start, end }: AnyNode, code: string): void {
    this.text.update(
      start,
      end,
      code + '\n'.repeat(this.text.original.slice(start, end).split('\n').length - 1),
    )
  }

  private readVariablesFromExports(): void {
    for (const node of this.program.body) {
      const declaration = node.type === 'ExportNamedDeclaration' ? node.declaration : undefined
      for (const name of declaration?.type === 'VariableDeclaration' ? declaredBy(declaration) : [])
        this.bindings.set(name, member(`${TOOLS}.exports`, name))
    }
  }

  private rewriteReferences(): void {
    const { text, program, bindings } = this
    let starts: Set<number> | undefined
    for (const { identifier, parent, isShorthand } of referencesTo(new Set(bindings.keys()), program)) {
      const { name, start, end } = identifier
      const value = bindings.get(name) as string
      const called =
        parent.type === 'CallExpression'
          ? parent.callee
          : parent.type === 'TaggedTemplateExpression' && parent.tag
      if (called !== identifier) {
        text.update(start, end, isShorthand ? `${name}: ${value}` : value)
        continue
      }
      // The call must get no `this`. With the bracket that follows, a stack frame leads to the start of the name.
      starts ??= statementStarts(program)
      const bracket = text.original[end] === '(' ? '(' : ''
      text.update(start, end + bracket.length, `${starts.has(start) ? ';' : ''}(0, ${value})${bracket}`)
    }
  }
}

/** Where statements begin that follow another. A bracket there would continue a line that has no semicolon. */
function statementStarts(program: Program): Set<number> {
  const starts = new Set<number>()
  walk(program, (node, parent) => {
    if (
      node.type === 'ExpressionStatement' &&
      /^(?:Program|BlockStatement|StaticBlock|SwitchCase)$/.test(parent?.type as string)
    )
      starts.add(node.start)
  })
  return starts
}

/** Rewrites JavaScript whose tree is `program`. Without `isMapped` there is no source map, and lines stay as they are. */
export function rewrite(
  input: MappedCode,
  program: Program,
  options: RewriteOptions,
  isMapped: boolean,
): MappedCode & { kind: ScriptKind } {
  let kind: ScriptKind = 'commonjs'
  const change = (text: MagicString): void => {
    // On a line of its own, our code is no part of the file's coverage.
    kind = new Rewriter(text, program, options).run(isMapped ? '\n' : '')
  }
  return { ...editCode({ ...input, code: input.code.replace(/^#!/, '//') }, change, isMapped), kind }
}
