import { existsSync } from 'node:fs'
import { dirname, isAbsolute, join, posix, relative, resolve, sep } from 'node:path'
import { fileURLToPath } from 'node:url'
import { shortPath } from '../../hosts/node/paths.js'
import { cleanText, decodeText, readBytes } from '../../support/text.js'

export const DEFAULT_URL = 'http://localhost/'

const META_CHARSET = /<meta\s[^>]*?\bcharset\s*=\s*["']?\s*([\w:.-]+)/i
const CSS_CHARSET = /^@charset "([\w:.-]+)"/

/** A page before it is parsed. */
export interface Source {
  html: string
  url: string
  /** What stack frames and errors call it: the file's path, where there is one. */
  name: string
  /** Where its relative scripts and styles are. */
  folder?: string | undefined
  charset?: string | undefined
}

/** The text of a script or a style sheet. */
export interface Resource {
  text: string
  name: string
}

function asLatin1(bytes: Uint8Array): string {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('latin1')
}

function declaredCharset(text: string, pattern: RegExp): string | undefined {
  const charset = pattern.exec(text)?.[1]
  // Had the file been UTF-16, the declaration could not have been read as ASCII.
  return charset && !/^utf-?16/i.test(charset) ? charset : undefined
}

/** A page from its HTML. */
export function inlineSource(html: string, url = DEFAULT_URL): Source {
  return { html: cleanText(html), url, name: 'inline page' }
}

/** Reads a page from a file. Its URL is the one it would have on a server in the working directory. */
export function readSource(file: string | URL, url?: string): Source {
  const path = typeof file === 'string' && !file.startsWith('file:') ? resolve(file) : fileURLToPath(file)
  const bytes = readBytes(path, shortPath(path))
  const charset = declaredCharset(asLatin1(bytes).replace(/<!--[\s\S]*?(?:-->|$)/g, ''), META_CHARSET)
  const inside = relative(process.cwd(), path)
  const served = inside.startsWith(`..${sep}`) || isAbsolute(inside) ? path : inside
  return {
    html: decodeText(bytes, shortPath(path), charset),
    url: url ?? DEFAULT_URL + served.split(sep).filter(Boolean).map(encodeURIComponent).join('/'),
    name: path,
    folder: dirname(path),
    charset,
  }
}

/** The file that a page read from disk means by `url`, which may not exist. Unset for another origin. */
export function localPath({ folder, url: pageUrl }: Source, url: string): string | undefined {
  const [page, wanted] = [new URL(pageUrl), new URL(url)]
  if (folder === undefined || wanted.protocol !== page.protocol || wanted.host !== page.host) return undefined
  const [from, to] = [page.pathname.replace(/[^/]*$/, ''), wanted.pathname].map(decodePath) as [
    string,
    string,
  ]
  const beside = join(folder, posix.relative(from, to))
  // A site's `/app.js` is most often next to its page.
  return existsSync(beside) || !existsSync(join(folder, to)) ? beside : join(folder, to)
}

function decodePath(path: string): string {
  try {
    return decodeURI(path)
  } catch {
    return path
  }
}

/** Reads a script or a style sheet: in its own charset, else as UTF-8, else in that of its page. */
export function readResource(path: string, source: Source, charset?: string): Resource {
  const name = shortPath(path)
  const bytes = readBytes(path, name)
  const own = charset ?? declaredCharset(asLatin1(bytes.subarray(0, 100)), CSS_CHARSET)
  try {
    return { text: decodeText(bytes, name, own), name: path }
  } catch (error) {
    if (own !== undefined || source.charset === undefined) throw error
    return { text: decodeText(bytes, name, source.charset), name: path }
  }
}
