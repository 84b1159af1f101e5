import { existsSync } from 'node:fs'
import { relative, resolve } from 'node:path'
import { escapePath, globSync } from 'tinyglobby'
import { withSlashes } from '../../support/files.js'
import { NEVER_SEARCHED } from './kinds.js'

/** The absolute paths of the files that match. A pattern that starts with `!` takes matches away. */
export function glob(patterns: string[], cwd: string): string[] {
  const exact = patterns.map((pattern) => withFoldersAsNamed(pattern, cwd))
  // A pattern that names such a folder means to look inside it.
  const ignore = NEVER_SEARCHED.filter(
    (name) => !exact.some((pattern) => /^[^*]*/.exec(pattern)?.[0].split('/').includes(name)),
  )
  return globSync(exact, { cwd, ignore: ignore.map((name) => `**/${name}/**`), dot: true, absolute: true })
}

/** Routers name folders `(main)` or `[id]`, which a glob would read as a group or a set of letters. */
function withFoldersAsNamed(pattern: string, cwd: string): string {
  if (/^!(?!\()/.test(pattern)) return `!${withFoldersAsNamed(pattern.slice(1), cwd)}`
  // On Windows a backslash separates folders, and escapes nothing.
  const parts = withSlashes(pattern).split('/')
  const pathOf = (count: number): string =>
    resolve(cwd, `${parts.slice(0, count).join('/')}${count === 1 && parts[0] === '' ? '/' : ''}`)
  let existing = 0
  while (existing < parts.length && existsSync(pathOf(existing + 1))) existing++
  const start = escapePath(withSlashes(relative(cwd, pathOf(existing))))
  // Behind a wildcard nothing can be looked up. But brackets that hold no choice can only be part of a name.
  const rest = parts.slice(existing).map((part) => part.replace(/(?<![@!+*?\\])\(([^()|\\]*)\)/g, '\\($1\\)'))
  return [start, ...rest].filter(Boolean).join('/') || '.'
}
