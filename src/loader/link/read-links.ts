// Reads a module's imports and exports from its syntax tree.
import { type AnyNode, getLineInfo, type ImportAttribute, type Program } from 'acorn'
import { declaredBy, nameIn } from '../compile/syntax.js'
import type { ImportEntry, ModuleLinks, StaticRequest } from './links.js'

/** A statement that has a `from`, or only imports. */
export type RequestNode = AnyNode & { source: AnyNode; attributes?: ImportAttribute[] }

/** What is read. */
export interface LinksInTree extends Pick<ModuleLinks, 'requests' | 'imports' | 'exports' | 'stars'> {
  /** The statement of each request. */
  statements: RequestNode[]
  /** The variable that each getter reads. */
  variables: string[]
}

function requestOf({ source, attributes = [], start }: RequestNode, code: string): StaticRequest {
  const type = attributes.find(({ key }) => nameIn(key) === 'type')?.value
  const { line, column } = getLineInfo(code, start)
  return { specifier: nameIn(source) as string, type: type && nameIn(type), line, column: column + 1 }
}

/** `defaultName` is the variable for a default export that has no name. */
export function readLinks(program: Program, code: string, defaultName: string): LinksInTree {
  const statements = program.body.filter((node) => 'source' in node && node.source) as RequestNode[]
  const imports = statements.flatMap((node, request) =>
    (node.type === 'ImportDeclaration' ? node.specifiers : []).map((one): ImportEntry => {
      const { name } = one.local
      if (one.type === 'ImportNamespaceSpecifier') return { name, request }
      return { name, request, taken: one.type === 'ImportSpecifier' ? nameIn(one.imported) : 'default' }
    }),
  )
  const exports: LinksInTree['exports'] = []
  const stars: number[] = []
  const variables = new Map<string, number>()
  const imported = new Map(imports.map((entry) => [entry.name, entry]))
  const exportVariable = (name: string, variable: string): void => {
    const entry = imported.get(variable)
    if (!entry && !variables.has(variable)) variables.set(variable, variables.size)
    exports.push(entry ? { ...entry, name } : { name, getter: variables.get(variable) as number })
  }
  for (const node of program.body) {
    const request = 'source' in node ? statements.indexOf(node as RequestNode) : -1
    if (node.type === 'ExportDefaultDeclaration')
      exportVariable('default', declaredBy(node.declaration)[0] ?? defaultName)
    if (node.type === 'ExportAllDeclaration') {
      if (node.exported) exports.push({ name: nameIn(node.exported) as string, request })
      else stars.push(request)
    }
    if (node.type !== 'ExportNamedDeclaration') continue
    for (const name of declaredBy(node.declaration)) exportVariable(name, name)
    for (const one of node.specifiers) {
      const [name, local] = [nameIn(one.exported) as string, nameIn(one.local) as string]
      if (node.source) exports.push({ name, request, taken: local })
      else exportVariable(name, local)
    }
  }
  const requests = statements.map((node) => requestOf(node, code))
  return { requests, imports, exports, stars, statements, variables: [...variables.keys()] }
}
