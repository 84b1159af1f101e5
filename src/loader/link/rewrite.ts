// Rewrites a module as the body of a function, so that it can run any number of times and we can answer its imports.
// An ES module becomes a generator. It first hands over its exports, and gets an object with the imported names. Where
// it is linked as in Node, it then stops until its turn comes. Otherwise it yields each import, and is sent the exports.
import {
  type AnyNode,
  type CallExpression,
  type ExportDefaultDeclaration,
  type Program,
  tokenizer,
  tokTypes,
} from 'acorn'
import type MagicString from 'magic-string'
import type { MappedCode } from '../compile/code.js'
import { isModuleSyntax } from '../compile/exports.js'
import { commonJsNamesIn, referencesTo } from '../compile/references.js'
import { declaredBy, editCode, isFunction, nameIn, walk } from '../compile/syntax.js'
import { findHoisting, type Hoisting, moveToStart } from './hoist.js'
import { type ModuleLinks, TOOLS } from './links.js'
import { type LinksInTree, readLinks } from './read-links.js'

/** How a file is rewritten. */
export interface RewriteOptions {
  /** Whether it is an ES module that is linked as the language says, and not as Babel and Vitest do. */
  asInNode?: boolean
  /** Whether such a module may use `require`, `__filename` and `__dirname` all the same. */
  hasCommonJsNames?: boolean
  /** As in the CommonJS that tsc writes, imports stay where they are, and an exported variable is read from the exports. */
  isLikeTsc?: boolean
  /** With that, whether a class is exported before its static fields get their values, as below the target ES2022. */
  exportsClassesEarly?: boolean
  /** Whether a file with no `import` or `export` is in strict mode too. */
  isStrict?: boolean
}

/** What has come of a file. Without `links` it is CommonJS, and its function runs it. */
export interface Rewritten extends MappedCode {
  links?: ModuleLinks | undefined
  callsMocks?: boolean | undefined
}

const DEFAULT = `${TOOLS}Default`

const isGlobCall = (node: AnyNode): node is CallExpression =>
  node.type === 'CallExpression' &&
  node.callee.type === 'MemberExpression' &&
  node.callee.object.type === 'MetaProperty' &&
  nameIn(node.callee.property) === 'glob'

class Rewriter {
  /** For each top-level name that is read from elsewhere, the expression that reads it. */
  private readonly bindings = new Map<string, string>()
  private readonly identifiers = new Set<string>()
  private readonly found: LinksInTree
  private prologue = ''

  constructor(
    private readonly text: MagicString,
    private readonly program: Program,
    private readonly hoisting: Hoisting,
    private readonly options: RewriteOptions,
  ) {
    this.found = readLinks(program, text.original, DEFAULT)
  }

  /** Makes the edits. `lineEnd` follows the code that is put first. */
  run(lineEnd: string): ModuleLinks | undefined {
    const { text, program, options } = this
    const { statements, variables, ...links } = this.found
    const hasAwait = this.rewriteExpressions()
    for (const statement of program.body) this.rewriteStatement(statement)
    const imported = this.unusedName('imported')
    for (const { name } of links.imports) this.bindings.set(name, `${imported}.${name}`)
    if (options.isLikeTsc) this.readVariablesFromExports()
    this.rewriteReferences()
    const hasHoistedCalls = this.hoist()
    if (!options.asInNode && !hasAwait && !program.body.some(isModuleSyntax)) {
      const isStrict =
        options.isStrict || program.body.some((node) => Reflect.get(node, 'directive') === 'use strict')
      if (options.isStrict || this.prologue)
        text.prepend(`${isStrict ? "'use strict';" : ''}${this.prologue}${lineEnd}`)
      return undefined
    }
    if (options.hasCommonJsNames) this.prologue += `const { ${commonJsNamesIn(program)} } = ${TOOLS};`
    const start = `const ${imported} = ${TOOLS}.start([${variables.map((name) => `() => ${name}`)}]);`
    const stop = options.asInNode ? 'yield;' : ''
    text.prepend(
      `'use strict'; return ${hasAwait ? 'async ' : ''}function* () { ${start} ${this.prologue}${stop}${lineEnd}`,
    )
    text.append('\n}')
    return { ...links, hasAwait, hasHoistedCalls }
  }

  /** V8 has our variables in messages such as "imported.save is not a function", so their names are plain words. */
  private unusedName(name: string): string {
    return this.identifiers.has(name) ? this.unusedName(`${name}_`) : name
  }

  /** Rewrites `import()` and `import.meta`, and says whether there is an `await` at the top level. */
  private rewriteExpressions(): boolean {
    const { text, hoisting } = this
    for (const { written, path } of hoisting.typedPaths)
      text.remove(written.start, path.start).remove(path.end, written.end)
    const typedPaths = new Set(hoisting.typedPaths.map(({ path }) => path))
    const inFunctions = new Set<AnyNode | undefined>()
    const [calls, metas]: [AnyNode[], AnyNode[]] = [[], []]
    const globs: CallExpression[] = []
    let hasAwait = false
    walk(this.program, (node, parent) => {
      if (isFunction(node) || inFunctions.has(parent)) inFunctions.add(node)
      else
        hasAwait ||=
          node.type === 'AwaitExpression' ||
          (node.type === 'ForOfStatement' && node.await) ||
          Reflect.get(node, 'kind') === 'await using'
      if (node.type === 'Identifier') this.identifiers.add(node.name)
      if (node.type === 'ImportExpression' && !typedPaths.has(node.source)) calls.push(node)
      if (node.type === 'MetaProperty' && node.meta.name === 'import') metas.push(node)
      if (isGlobCall(node)) globs.push(node)
    })
    const [call, meta] = [this.unusedName('dynamicImport'), this.unusedName('importMeta')]
    for (const { start } of calls) text.update(start, start + 'import'.length, call)
    for (const node of metas) this.replace(node, meta)
    // An eager glob cannot wait for its modules, so they are loaded before the statement that it is in.
    for (const glob of this.options.asInNode || !this.program.body.some(isModuleSyntax) ? [] : globs) {
      const { start } = this.program.body.find(({ end }) => end >= glob.end) as AnyNode
      const args = text.original.slice(glob.callee.end, glob.end)
      text.prependRight(start, `;yield* ${meta}.globRequests?.${args} ?? [];`)
    }
    if (calls.length > 0) this.prologue += `const ${call} = ${TOOLS}.import;`
    if (metas.length > 0) this.prologue += `const ${meta} = ${TOOLS}.meta;`
    return hasAwait
  }

  private rewriteStatement(node: AnyNode): void {
    if (node.type === 'ExportDefaultDeclaration') this.rewriteDefault(node)
    else if (node.type === 'ExportNamedDeclaration' && node.declaration)
      this.replace({ start: node.start, end: node.declaration.start }, ';')
    else if (isModuleSyntax(node)) {
      const index = this.options.asInNode ? -1 : this.found.statements.indexOf(node as never)
      // The request is made here, so that the error for a missing module has this line in its stack.
      this.replace(node, index === -1 ? ';' : `;${TOOLS}.take(${index}, yield ${TOOLS}.request(${index}));`)
    }
  }

  private rewriteDefault({ start, declaration }: ExportDefaultDeclaration): void {
    const { text } = this
    const keywords = { start, end: declaration.start }
    if (declaredBy(declaration).length > 0) this.replace(keywords, ';')
    else if (declaration.type === 'FunctionDeclaration') {
      // It stays a declaration, since a module in a cycle may call it before this line has run.
      const head = text.original.slice(declaration.start, (declaration.params[0] ?? declaration.body).start)
      const bracket = tokenizer(head, { ecmaVersion: 'latest' })
      let token = bracket.getToken()
      while (token.type !== tokTypes.parenL) token = bracket.getToken()
      this.replace(keywords, ';')
      text.appendLeft(declaration.start + token.start, ` ${DEFAULT}`)
      this.prologue += `({}).constructor.defineProperty(${DEFAULT}, 'name', { value: 'default' });`
    } else {
      this.replace(keywords, `const ${DEFAULT} = { default: `)
      text.appendLeft(declaration.end, ' }.default;')
    }
  }

  /** Puts `code` in the place of some text, and keeps the lines that follow where they are. */
  private replace({ start, end }: { start: number; end: number }, code: string): void {
    const lineEnds = this.text.original.slice(start, end).split('\n').length - 1
    this.text.update(start, end, code + '\n'.repeat(lineEnds))
  }

  private readVariablesFromExports(): void {
    const exported = this.unusedName('exported')
    if (this.found.exports.length > 0) this.prologue += `const ${exported} = ${TOOLS}.exports;`
    for (const node of this.program.body) {
      const declaration = node.type === 'ExportNamedDeclaration' ? node.declaration : undefined
      for (const name of declaration?.type === 'VariableDeclaration' ? declaredBy(declaration) : [])
        this.bindings.set(name, `${exported}.${name}`)
      if (declaration?.type === 'ClassDeclaration' && this.options.exportsClassesEarly) {
        const { id, body } = declaration
        if (body.body.some((member) => member.type === 'StaticBlock'))
          this.text.appendLeft(body.start + 1, `static { ${exported}.${id.name} = this }`)
      }
    }
  }

  private rewriteReferences(): void {
    const { text, program, bindings } = this
    let starts: Set<number> | undefined
    for (const { identifier, isShorthand, isCalled } of referencesTo(new Set(bindings.keys()), program)) {
      const { name, start, end } = identifier
      const value = bindings.get(name) as string
      if (!isCalled) {
        text.update(start, end, isShorthand ? `${name}: ${value}` : value)
        continue
      }
      // The call must get no `this`. With the bracket that follows, a stack frame leads to the start of the name.
      starts ??= statementStarts(program)
      const bracket = text.original[end] === '(' ? '(' : ''
      text.update(start, end + bracket.length, `${starts.has(start) ? ';' : ''}(0, ${value})${bracket}`)
    }
  }

  /** Moves the hoisted calls and the imports up. It says whether the code now stops after those calls. */
  private hoist(): boolean {
    const { text, program, options, found } = this
    const { firsts } = this.hoisting
    const hoisted = firsts.get(program) as AnyNode[]
    const stops = options.asInNode === true && hoisted.length > 0
    if (stops) {
      for (const [index, request] of found.requests.entries())
        request.isEarly = hoisted.includes(found.statements[index] as AnyNode)
      text.appendLeft((hoisted.at(-1) as AnyNode).end, ';yield')
    }
    if (!options.asInNode && !options.isLikeTsc)
      firsts.set(program, [...new Set([...hoisted, ...found.statements])])
    for (const [list, statements] of firsts) moveToStart(text, list, statements)
    return stops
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
  hoisting = findHoisting(program),
): Rewritten {
  let links: ModuleLinks | undefined
  const change = (text: MagicString): void => {
    // On a line of its own, our code is no part of the file's coverage.
    links = new Rewriter(text, program, hoisting, options).run(isMapped ? '\n' : '')
  }
  const edited = editCode({ ...input, code: input.code.replace(/^#!/, '//') }, change, isMapped)
  return { ...edited, links, callsMocks: hoisting.callsMocks || undefined }
}
