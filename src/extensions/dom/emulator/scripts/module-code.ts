// Turns a module into a function, with every line and column where it was. `vm.SourceTextModule` needs
// a flag, and happy-dom's own compiler moves lines and copies bindings that should be live.

import type { AnyNode, Identifier, Literal, Pattern, Program } from 'acorn'
import { host } from '../../../../core/host.js'
import { placed, siteAt } from '../../../../core/run.js'
import type { ScriptOrigin } from '../visit.js'

/** Stands for `import` in `import()` and `import.meta`. It is as long as that word. */
export const IMPORT = '$mport'
// With `var` it must fit over the word `export`, and no minifier may come up with it.
const DEFAULT = '$\u03b4'

/** One name that a module takes from another. `imported` is `*` for the whole namespace. */
interface Link {
  imported: string
  /** The variable that it becomes. */
  local?: string
  /** The name under which it is passed on. `*` passes on all names. */
  exported?: string
}

/** One `import` or `export … from` statement. */
export interface Dependency {
  specifier: string
  /** The `json` of `with { type: 'json' }`. */
  type: string | undefined
  links: Link[]
  line: number
}

/** A module, ready to be compiled. */
interface ModuleCode {
  /**
   * Goes before `body`. The two make a function that takes the imports as `this` and the `import`
   * function, and gives the module's async function. That passes on getters for its exports, and
   * runs the module when the promise which it gets back resolves.
   */
  head: string
  body: string
  dependencies: Dependency[]
}

const acorn = (): typeof import('acorn') => host.load(() => require('acorn'))

function parse(code: string, sourceType: 'script' | 'module'): Program {
  return acorn().parse(code, { ecmaVersion: 'latest', sourceType, locations: true })
}

/** Edits that leave all else in its place. */
class Text {
  private readonly chars: string[]

  constructor(code: string) {
    this.chars = code.split('')
  }

  /** Writes `text`, which must fit, over a range. Blanks fill the rest, and the line ends stay. */
  replace(start: number, end: number, text: string): void {
    let used = 0
    for (let index = start; index < end; index++)
      if (this.chars[index] !== '\n') this.chars[index] = text[used++] ?? ' '
  }

  append(end: number, text: string): void {
    this.chars[end - 1] += text
  }

  renameImports(node: unknown): this {
    if (typeof node !== 'object' || node === null) return this
    const { type, start, meta } = node as { type?: string; start: number; meta?: Identifier }
    if (type === 'ImportExpression' || meta?.name === 'import')
      this.replace(start, start + IMPORT.length, IMPORT)
    for (const part of Object.values(node)) this.renameImports(part)
    return this
  }

  toString(): string {
    return this.chars.join('')
  }
}

/** A classic script in which `import()` calls ours, which `node:vm` also supports only behind a flag. */
export function withOwnImport(code: string): string {
  // Most scripts are spared the parser.
  if (!code.includes('import')) return code
  try {
    return new Text(code).renameImports(parse(code, 'script')).toString()
  } catch {
    // The engine has the better words for a syntax error.
    return code
  }
}

function nameOf(node: Identifier | Literal): string {
  return node.type === 'Identifier' ? node.name : String(node.value)
}

function namesIn(node: AnyNode | Pattern | null | undefined): string[] {
  switch (node?.type) {
    case 'Identifier':
      return [node.name]
    case 'VariableDeclaration':
      return node.declarations.flatMap(({ id }) => namesIn(id))
    case 'FunctionDeclaration':
    case 'ClassDeclaration':
      return namesIn(node.id)
    case 'ObjectPattern':
      return node.properties.flatMap((part) => namesIn(part.type === 'Property' ? part.value : part))
    case 'ArrayPattern':
      return node.elements.flatMap(namesIn)
    case 'AssignmentPattern':
      return namesIn(node.left)
    case 'RestElement':
      return namesIn(node.argument)
    default:
      return []
  }
}

function linksOf(node: AnyNode): Link[] {
  if (node.type === 'ExportAllDeclaration')
    return [{ imported: '*', exported: node.exported ? nameOf(node.exported) : '*' }]
  if (!('specifiers' in node)) return []
  return node.specifiers.map((part) => {
    if (part.type === 'ExportSpecifier')
      return { imported: nameOf(part.local), exported: nameOf(part.exported) }
    if (part.type === 'ImportSpecifier') return { imported: nameOf(part.imported), local: part.local.name }
    return { imported: part.type === 'ImportDefaultSpecifier' ? 'default' : '*', local: part.local.name }
  })
}

function parseModule(code: string, { filename, lineOffset }: ScriptOrigin): Program {
  try {
    return parse(code, 'module')
  } catch (error) {
    const { message, loc } = error as Error & { loc?: { line: number; column: number } }
    const site = siteAt({
      file: filename,
      line: lineOffset + (loc?.line ?? 1),
      column: (loc?.column ?? 0) + 1,
    })
    throw placed(new SyntaxError(message.replace(/ \(\d+:\d+\)$/, '')), site)
  }
}

/** Takes the `import` and `export` statements out of a module. */
export function moduleCode(code: string, place: ScriptOrigin): ModuleCode {
  const program = parseModule(code, place)
  const text = new Text(code.replace(/^#!/, '//')).renameImports(program)
  const dependencies: Dependency[] = []
  const exports: [name: string, local: string][] = []
  for (const node of program.body) {
    if ('source' in node && node.source) {
      const type = node.attributes.find(({ key }) => nameOf(key) === 'type')?.value
      const line = place.lineOffset + (node.loc?.start.line ?? 1)
      dependencies.push({
        specifier: nameOf(node.source),
        type: type && nameOf(type),
        links: linksOf(node),
        line,
      })
      text.replace(node.start, node.end, ';')
    } else if (node.type === 'ExportNamedDeclaration') {
      for (const name of namesIn(node.declaration)) exports.push([name, name])
      for (const { exported, local } of node.specifiers) exports.push([nameOf(exported), nameOf(local)])
      text.replace(node.start, node.declaration?.start ?? node.end, ';')
    } else if (node.type === 'ExportDefaultDeclaration') {
      const [name] = node.declaration.type.endsWith('Declaration') ? namesIn(node.declaration) : []
      exports.push(['default', name ?? DEFAULT])
      // Not up to the declaration, which may start inside parentheses.
      const [, keyword] = acorn().tokenizer(code.slice(node.start, node.declaration.start), {
        ecmaVersion: 'latest',
      })
      text.replace(node.start, node.start + (keyword?.end ?? 0), name ? ';' : `var ${DEFAULT}=`)
      text.append(node.end, ';')
    }
  }
  const getters = exports.map(([name, local]) => `[${JSON.stringify(name)}, () => ${local}]`)
  const head = `(function (${IMPORT}) { with (this) return async function () { 'use strict'; await arguments[0]([${getters}]);`
  return { head, body: `${text}\n}})`, dependencies }
}
