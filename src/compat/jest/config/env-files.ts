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

/** The variables with one of these prefixes, from the files in a folder and from the process, which wins. */
export function loadEnv(
  mode: string,
  folder: string,
  prefixes: string | string[] = 'VITE_',
): Record<string, string> {
  const files = ['.env', '.env.local', `.env.${mode}`, `.env.${mode}.local`]
    .map((name) => join(folder, name))
    .filter((file) => entryAt(file) === 'file')
  const written = Object.assign({}, ...files.map((file) => parseEnv(tidy(readSource(file)))))
  const lookUp = (name: string, outer: string[]): string =>
    process.env[name] ??
    (outer.includes(name) ? '' : expand(written[name] ?? '', (inner) => lookUp(inner, [...outer, name])))
  const variables = Object.keys({ ...written, ...process.env })
    .filter((name) => listOf(prefixes).some((prefix) => name.startsWith(prefix)))
    .map((name): [string, string] => [name, lookUp(name, [])])
  if (variables.some(([, value]) => value.includes('\ufffd'))) files.forEach(refuseEncoding)
  return Object.fromEntries(variables)
}
