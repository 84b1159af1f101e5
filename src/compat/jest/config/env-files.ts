// Vite's `.env` files.

import { join } from 'node:path'
import { parseEnv } from 'node:util'
import { entryAt, readSource } from '../../../loader/disk.js'
import { listOf } from '../../../support/lists.js'
import { refuseEncoding } from './load.js'

const TOKEN = /(\\\$|\$\{|\}|\$[a-z_]\w*)/i

/** Node 20 misreads what follows a line of spaces or an indented comment. */
const tidy = (text: string): string => text.replace(/\r\n?/g, '\n').replace(/^[ \t]+(?=#|$)/gm, '')

/** A value with its references filled in, as in a shell: `$A`, `${A}`, `${A:-if unset}` and `${A:+if set}`. */
function expand(text: string, lookUp: (name: string) => string): string {
  const evaluate = (expression: string): string => {
    const [, name = '', sign, other = ''] = /^(.*?)(?::?([-+])(.*))?$/s.exec(expression) as string[]
    return sign === '+' ? lookUp(name) && other : lookUp(name) || other
  }
  /** The text so far, and then that of each `${` which is still open. */
  const levels = ['']
  for (const [index, token] of text.split(TOKEN).entries()) {
    let value = token
    if (token === '${') {
      levels.push('')
      continue
    }
    if (token === '}' && levels.length > 1) value = evaluate(levels.pop() as string)
    else if (token === '\\$') value = '$'
    else if (index % 2 === 1 && token !== '}') value = lookUp(token.slice(1))
    levels.push(levels.pop() + value)
  }
  return levels.join('${')
}

/** The `.env` files in a folder. A later one wins. */
export const envFilesIn = (folder: string, mode: string): string[] =>
  ['.env', '.env.local', `.env.${mode}`, `.env.${mode}.local`]
    .map((name) => join(folder, name))
    .filter((file) => entryAt(file) === 'file')

/** Throws if a value has lost a letter because one of these files is in a legacy code page. */
export function refuseGarbledVariables(variables: object, files: string[]): void {
  if (Object.values(variables).join().includes('\ufffd')) files.forEach(refuseEncoding)
}

/** The variables with one of these prefixes, from the files in a folder and from the process, which wins. */
export function loadEnv(
  mode: string,
  folder: string,
  prefixes: string | string[] = 'VITE_',
): Record<string, string> {
  const files = envFilesIn(folder, mode)
  const written = Object.assign({}, ...files.map((file) => parseEnv(tidy(readSource(file)))))
  const lookUp = (name: string, outer: string[]): string =>
    process.env[name] ??
    (outer.includes(name) ? '' : expand(written[name] ?? '', (inner) => lookUp(inner, [...outer, name])))
  const names = Object.keys({ ...written, ...process.env }).filter((name) =>
    listOf(prefixes).some((prefix) => name.startsWith(prefix)),
  )
  const variables = Object.fromEntries(names.map((name) => [name, lookUp(name, [])]))
  refuseGarbledVariables(variables, files)
  return variables
}
