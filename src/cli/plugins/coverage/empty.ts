import { readFileSync } from 'node:fs'
import { findPeer } from '../../../support/peer.js'
import { kindOf } from '../../files/kinds.js'

const COMMENT = /^#!.*|\/\/.*|\/\*[\s\S]*?\*\//g
/** What a compiler leaves of a module that has only types. */
const NOTHING_TO_RUN = /^(?:[\s;]|(["'])use strict\1|export\s*\{\s*\})*$/

/** Whether a source file has nothing but comments. Where esbuild is installed, types count as nothing too. */
export function hasNoCode(file: string): boolean {
  try {
    const source = readFileSync(file, 'utf8')
    const esbuild = kindOf(file) === 'typescript' ? findPeer('esbuild') : undefined
    const loader = file.endsWith('x') ? 'tsx' : 'ts'
    const code: string = esbuild ? require(esbuild).transformSync(source, { loader }).code : source
    return NOTHING_TO_RUN.test(code.replace(COMMENT, ''))
  } catch {
    // A file that has gone, or that does not compile, stays in the report.
    return false
  }
}
