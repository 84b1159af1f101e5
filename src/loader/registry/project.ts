// Which files are a project's own, how they load where no config says, and which of them is calling.

import { join } from 'node:path'
import { builtFile, isUsersFile } from '../../hosts/node/paths.js'
import { loadLate } from '../../hosts/node/real.js'
import type { Caller } from '../../hosts/node/stacks/callers.js'
import { declaredFormatOf, isCode, isTypeScript, START } from '../disk.js'
import type { ProjectScope } from '../hooks/state.js'
import { outlineOf } from '../outline.js'
import { Resolver } from '../resolve/resolver.js'
import type { CompileOptions } from './compile.js'
import type { RegistryRules } from './registry.js'

/** What a copy from `importWith` has after its file's name. */
export const COPY_SUFFIX = '.copy.cjs'

/** The rules by which Node and the TypeScript loader would load the same files. */
export const USUAL_RULES: RegistryRules = {
  resolver: new Resolver({}, loadLate),
  kindOf: (file) =>
    (declaredFormatOf(file) ?? (isTypeScript(file) ? 'commonjs' : 'module')) === 'module'
      ? 'import'
      : 'require',
  optionsOf: () => ({}),
}

/** How a file is compiled so that it runs as it does in Node, or under the TypeScript loader. */
export function optionsAsInNode(file: string): CompileOptions {
  if (!isCode(file)) return {}
  const format = declaredFormatOf(file)
  if (format || isTypeScript(file)) return { asInNode: format === 'module' }
  const { isModule, usesCommonJs } = outlineOf(file)
  return { asInNode: isModule && !usesCommonJs }
}

/** The files that are the project's own, for a test in `file`. The project itself may be an installed package. */
export function scopeOf(file: string): ProjectScope {
  const installedAt = /^.*[\\/]node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+/.exec(file)?.[0]
  return { roots: [START, installedAt ?? []].flat(), library: builtFile('.') }
}

/** The file of the innermost call that is the user's. */
export function callingFile(stack: Caller[]): string {
  const file = stack.find((caller) => isUsersFile(caller.file))?.file ?? ''
  // Code from `node --eval` is in no file. Under coverage, compiled code has `.cjs` after its name.
  return /[\\/]/.test(file) ? file.replace(/(?<=\.[cm]?[jt]sx?)(?:\.copy)?\.cjs$/, '') : join(START, '[eval]')
}
