// tsc drops an import or an export of a type, since it sees the whole program. A compiler of single files keeps one that
// it cannot tell from a value, and Node then refuses the module. These are found here, and can be taken out.
import type { AnyNode, ExportNamedDeclaration, ImportDeclaration, Program } from 'acorn'
import { toJson } from '../disk.js'
import type { MappedCode } from './code.js'
import { editCode, nameIn, parseProgram } from './syntax.js'

/** A name that is taken from a module. */
export type ImportedName = [specifier: string, name: string]

/** What to do with one: it is no value, or it may be one but Node cannot see that before the module has run. */
export type TypeImportFix = [...ImportedName, 'drop' | 'read late']

type Statement = ImportDeclaration | ExportNamedDeclaration

const statementsOf = ({ body }: Program): Statement[] =>
  body.filter((node) => node.type === 'ImportDeclaration' || node.type === 'ExportNamedDeclaration')

/** The imported names that may be types: those that are exported again, or with `all` every one. */
export function possibleTypes(program: Program, all: boolean): ImportedName[] {
  const statements = statementsOf(program)
  const exported = statements.flatMap(({ source, specifiers }) =>
    source ? [] : specifiers.map(({ local }) => nameIn(local)),
  )
  return statements.flatMap(({ source, specifiers }) =>
    specifiers.flatMap((one): ImportedName[] => {
      const isInDoubt = one.type === 'ExportSpecifier' || all || exported.includes(one.local.name)
      return source && isInDoubt && one.type !== 'ImportNamespaceSpecifier'
        ? [[nameIn(source) as string, takenBy(one)]]
        : []
    }),
  )
}

function takenBy(one: Statement['specifiers'][number]): string {
  if (one.type === 'ImportSpecifier') return nameIn(one.imported) as string
  return one.type === 'ExportSpecifier' ? (nameIn(one.local) as string) : 'default'
}

/** Applies the fixes. Each statement stays on its line. */
export function fixTypeImports(compiled: MappedCode, fixes: TypeImportFix[]): MappedCode {
  const statements = statementsOf(parseProgram(compiled.code))
  const written = ({ start, end }: AnyNode): string => compiled.code.slice(start, end)
  const dropped = new Set<string | undefined>()
  let count = 0
  return editCode(compiled, (text) => {
    for (const { source, specifiers, start, end, type } of statements) {
      const fixOf = (one: Statement['specifiers'][number]): TypeImportFix | undefined =>
        fixes.find(
          ([specifier, name]) =>
            source?.value === specifier && one.type !== 'ImportNamespaceSpecifier' && takenBy(one) === name,
        )
      if (!source || !specifiers.some(fixOf)) continue
      const from = written(source)
      const parts = specifiers.map((one) => {
        const [, name, action] = fixOf(one) ?? []
        const local = one.type === 'ExportSpecifier' ? `__tapwright${count++}` : one.local.name
        const exported =
          one.type === 'ExportSpecifier' ? `export { ${local} as ${written(one.exported)} };` : ''
        if (action === 'drop') {
          dropped.add(local)
          return `var ${local};`
        }
        if (action)
          return `import ${local}$ from ${from}; const ${local} = ${local}$?.[${toJson(name)}]; ${exported}`
        const isInBraces = one.type === 'ImportSpecifier' || one.type === 'ExportSpecifier'
        return `${type === 'ImportDeclaration' ? 'import' : 'export'} ${isInBraces ? `{ ${written(one)} }` : written(one)} from ${from};`
      })
      text.update(start, end, parts.join(' '))
    }
    for (const { source, specifiers, start, end } of statements) {
      const kept = specifiers.filter(({ local }) => !dropped.has(nameIn(local)))
      if (!source && kept.length < specifiers.length)
        text.update(start, end, `export { ${kept.map(written).join(', ')} };`)
    }
  })
}
