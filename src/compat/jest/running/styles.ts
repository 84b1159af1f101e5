// Styles and CSS modules, as Vitest imports them.

import { basename, dirname, join, resolve } from 'node:path'
import { pathFrom, shortPath } from '../../../hosts/node/paths.js'
import { entryAt, readSource } from '../../../loader/disk.js'
import { Module } from '../../../loader/node-module.js'
import { matchesAny, type ViteLoading } from '../project.js'

const css = (): typeof import('./css.js') => require('./css.js')

/** Whether the file is a style sheet, in any language. */
export function isStyle(file: string): boolean {
  return /\.(?:css|less|s[ac]ss|styl(?:us)?|p(?:ost)?css|sss)$/.test(file)
}

/** Whether the config asks for a style sheet to be read. */
export function isRead(id: string, { include, exclude }: ViteLoading['styles']): boolean {
  return matchesAny(include, id) && !matchesAny(exclude, id)
}

/** The name that Vitest gives to a class of a CSS module. */
export function scopedName(name: string, file: string, root: string): string {
  const hash = require('node:crypto').createHash('sha1').update(pathFrom(root, file)).digest('hex')
  return `_${name}_${hash.slice(0, 6)}`
}

/** The CSS of a file, with that of the files beside it that it imports. */
function textOf(file: string, root: string, importers: string[] = []): string {
  if (/\.s[ac]ss$/.test(file)) {
    const load = Module.createRequire(join(root, 'package.json'))
    const sass = load(entryAt(join(root, 'node_modules', 'sass-embedded')) ? 'sass-embedded' : 'sass')
    return sass.compile(file, { loadPaths: [root, join(root, 'node_modules')] }).css
  }
  if (!file.endsWith('css'))
    throw new Error(`${shortPath(file)} needs Vite to be compiled: leave it out of "css" in the config`)
  return css().withImports(readSource(file), (name) => {
    const other = resolve(dirname(file), name)
    if (entryAt(other) !== 'file') return undefined
    return importers.includes(other) ? '' : textOf(other, root, [...importers, file])
  })
}

/** The exports of a style sheet. One that the config has read is also put into the page, unless it `isInline`. */
export function loadStyle(
  file: string,
  isInline: boolean,
  root: string,
  rules: ViteLoading['styles'],
): object {
  if (isInline) return { default: isRead(file, rules) ? textOf(file, root) : '' }
  const isModule = basename(file).includes('.module.')
  const scoped = (name: string): string => (rules.hasPlainNames ? name : scopedName(name, file, root))
  if (!isRead(file, rules)) {
    const get = (_: object, key: string | symbol): unknown =>
      typeof key === 'string' ? scoped(key) : undefined
    return { default: isModule ? new Proxy(Object.create(null), { get }) : '' }
  }
  const source = textOf(file, root)
  const { text, names } = isModule ? css().scopeClasses(source, scoped) : { text: source, names: undefined }
  globalThis.document?.head.append(Object.assign(document.createElement('style'), { textContent: text }))
  return { ...names, default: names ?? '' }
}
