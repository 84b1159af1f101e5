// Vite's `.env` files.

import { join } from 'node:path'
import { parseEnv } from 'node:util'
import { entryAt, readSource } from '../../../loader/disk.js'
import { listOf } from '../../../support/lists.js'

const REFERENCE = /\\\$|\$\{(\w+)(?::?-([^}]*))?\}|\$([a-z_]\w*)/gi

/** Node 20 misreads what follows a line of spaces or an indented comment. */
const tidy = (text: string): string => text.replace(/\r\n?/g, '\n').replace(/^[ \t]+(?=#|$)/gm, '')

/** The variables with one of these prefixes, from the files in a folder and from the process, which wins. */
export function loadEnv(
  mode: string,
  folder: string,
  prefixes: string | string[] = 'VITE_',
): Record<string, string> {
  const files = ['.env', '.env.local', `.env.${mode}`, `.env.${mode}.local`].map((name) => join(folder, name))
  const written: Record<string, string> = Object.assign(
    {},
    ...files.filter((file) => entryAt(file) === 'file').map((file) => parseEnv(tidy(readSource(file)))),
  )
  const expand = (name: string, outer: string[]): string =>
    process.env[name] ??
    (outer.includes(name) ? '' : (written[name] ?? '')).replace(
      REFERENCE,
      (_, braced, fallback = '', bare) =>
        (braced ?? bare) ? expand(braced ?? bare, [...outer, name]) || fallback : '$',
    )
  const names = Object.keys({ ...written, ...process.env })
  return Object.fromEntries(
    names
      .filter((name) => listOf(prefixes).some((prefix) => name.startsWith(prefix)))
      .map((name) => [name, expand(name, [])]),
  )
}
