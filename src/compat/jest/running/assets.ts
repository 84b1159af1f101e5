// What Vite gives for an import of a file that is no code.

import { extname, relative, sep } from 'node:path'
import { shortPath } from '../../../hosts/node/paths.js'
import { loadLate } from '../../../hosts/node/real.js'
import { isCode, readFileSync, readSource } from '../../../loader/disk.js'
import { given, type Work } from '../../../loader/link/work.js'
import { Module } from '../../../loader/node-module.js'
import type { ModuleRequest, Registry } from '../../../loader/registry/registry.js'
import { asNamespace } from '../../../loader/registry/tools.js'
import { splitSuffix } from '../../../loader/resolve/paths.js'
import { withSlashes } from '../../../support/files.js'
import { matchesAny, type ViteLoading } from '../project.js'
import { isRead, isStyle, loadStyle } from './styles.js'

/** The files that import as their URL, by the first part of their media type. */
const MEDIA = {
  image: 'apng avif bmp cur gif ico jfif jpeg jpg jxl pjp pjpeg png svg webp',
  video: 'mov mp4 webm',
  audio: 'aac flac m4a mp3 ogg opus wav',
  font: 'eot otf ttf woff woff2',
  application: 'pdf webmanifest',
  text: 'txt vtt',
}
const SUBTYPES: Record<string, string> = {
  jpg: 'jpeg',
  svg: 'svg+xml',
  txt: 'plain',
  mp3: 'mpeg',
  ico: 'x-icon',
}
/** Vite puts an SVG file of fewer bytes than this into its URL. */
const INLINE_LIMIT = 4096
const PLAIN_QUERY = /^\?(?:raw|url|inline|no-inline)\b/

function mediaTypeOf(file: string): string | undefined {
  const extension = extname(file).slice(1).toLowerCase()
  const [kind] = Object.entries(MEDIA).find(([, all]) => all.split(' ').includes(extension)) ?? []
  return kind && `${kind}/${SUBTYPES[extension] ?? extension}`
}

function dataUrlOf(file: string): string {
  const bytes = readFileSync(file)
  const start = `data:${mediaTypeOf(file) ?? 'application/octet-stream'}`
  const text = file.endsWith('.svg') ? bytes.toString() : undefined
  if (text === undefined || /<text|<foreignObject|"[^"']*'[^"]*"|'[^'"]*"[^']*'/.test(text))
    return `${start};base64,${bytes.toString('base64')}`
  const short = text.trim().replace(/>\s+</g, '><').replaceAll('"', "'").replace(/\s+/g, ' ')
  return `${start},${short.replace(/[%#<> ]/g, (sign) => encodeURIComponent(sign).toLowerCase())}`
}

function urlOf(file: string, query: string, root: string, { publicFolder, base }: ViteLoading): string {
  const isPublic = file.startsWith(publicFolder + sep)
  const isSmallSvg = file.endsWith('.svg') && !isPublic && readFileSync(file).length < INLINE_LIMIT
  if (query === '?inline' || (isSmallSvg && query !== '?no-inline')) return dataUrlOf(file)
  const path = relative(isPublic ? publicFolder : root, file)
  const url = path.startsWith('..') ? `@fs/${file.replace(/^\//, '')}` : path
  return base + encodeURI(withSlashes(url)) + (query === '?url' ? '' : query)
}

function exportsOf(file: string, query: string, root: string, loading: ViteLoading): object {
  if (query === '?raw') return { default: readSource(file) }
  if (isStyle(file) && query !== '?url') return loadStyle(file, query === '?inline', root, loading.styles)
  // The style of a component, such as `a.vue?type=style&lang.css`.
  if (isStyle(query)) return loadStyle(file + query, false, root, loading.styles)
  const isAsset = mediaTypeOf(file) || matchesAny(loading.assets, file)
  if (PLAIN_QUERY.test(query) || (isAsset && !/^\?(?:react|component)\b/.test(query)))
    return { default: urlOf(file, query, root, loading) }
  throw new Error(
    `${shortPath(file)}${query} cannot be imported, since the config has no plugin of Vite for it`,
  )
}

/** Whether this is a style sheet that imports as if it were empty, for which Vite need not be asked. */
export function isUnreadStyle(id: string, { styles }: ViteLoading): boolean {
  return isStyle(id.replace(/\?inline$/, '')) && !isRead(id, styles)
}

/** The work that gives the exports of such a file, unless it is code after all. */
export function loadAsset(
  { id, isImport }: ModuleRequest,
  { modules }: Registry,
  root: string,
  loading: ViteLoading,
): Work | undefined {
  const [file, query] = splitSuffix(id)
  const isForBundler = PLAIN_QUERY.test(query) || /^\?(?:shared)?worker\b/.test(query)
  if (!isForBundler && (isCode(file) || file.endsWith('.json'))) return undefined
  // To `require`, a file of an unknown kind is JavaScript.
  if (!isImport && !isStyle(file) && !mediaTypeOf(file)) return undefined
  const exports = asNamespace(loadLate(() => exportsOf(file, query, root, loading)))
  modules[id] = Object.assign(new Module(id), { exports, loaded: true })
  return given(exports)
}
