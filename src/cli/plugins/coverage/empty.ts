import { readFileSync } from 'node:fs'
import type { ModuleDeclaration, Statement } from 'acorn'
import { findPeer } from '../../../support/peer.js'
import { kindOf } from '../../files/kinds.js'

/** Whether a source file has nothing but comments. Where esbuild is installed, types count as nothing too. */
export function hasNoCode(file: string): boolean {
  const { parse }: typeof import('acorn') = require('acorn')
  try {
    const source = readFileSync(file, 'utf8')
    const esbuild = kindOf(file) === 'typescript' ? findPeer('esbuild') : undefined
    const loader = file.endsWith('x') ? 'tsx' : 'ts'
    const code: string = esbuild ? require(esbuild).transformSync(source, { loader }).code : source
    return parse(code, { ecmaVersion: 'latest', sourceType: 'module' }).body.every(doesNothing)
  } catch {
    // A file that has gone, or that does not compile, stays in the report.
    return false
  }
}

/** A compiler leaves `'use strict'` or `export {}` of a module that has only types. */
function doesNothing(node: Statement | ModuleDeclaration): boolean {
  if (node.type === 'ExportNamedDeclaration')
    return !node.declaration && !node.source && node.specifiers.length === 0
  return node.type === 'EmptyStatement' || 'directive' in node
}
