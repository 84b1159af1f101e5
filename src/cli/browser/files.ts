// The files of the project, as a page may ask for them.
import { readFileSync, realpathSync, statSync } from 'node:fs'
import { extname, isAbsolute, join, relative, sep } from 'node:path'
import querystring from 'node:querystring'
import { readResource, readSource, type Source } from '../../extensions/dom/source.js'

/** The answer to a request. */
export interface Served {
  type: string
  body: string | Uint8Array
}

const TEXT_TYPES: Record<string, string> = {
  cjs: 'text/javascript',
  css: 'text/css',
  htm: 'text/html',
  html: 'text/html',
  js: 'text/javascript',
  mjs: 'text/javascript',
}
/** A browser finds out the types of pictures, sounds and fonts by itself. */
const OTHER_TYPES: Record<string, string> = {
  csv: 'text/csv',
  json: 'application/json',
  map: 'application/json',
  png: 'image/png',
  svg: 'image/svg+xml',
  txt: 'text/plain',
  wasm: 'application/wasm',
  xml: 'application/xml',
}

/** A text that the command has decoded or made, with the type that `extension` stands for. */
export function textAs(extension: string, body: string): Served {
  return { type: `${TEXT_TYPES[extension] ?? OTHER_TYPES[extension]}; charset=utf-8`, body }
}

/** Whether `path` is a file inside the folder `root`, once all links have been followed. */
export function isFileIn(root: string, path: string): boolean {
  try {
    const inside = relative(realpathSync(root), realpathSync(path))
    return inside.split(sep)[0] !== '..' && !isAbsolute(inside) && statSync(path).isFile()
  } catch {
    return false
  }
}

/** The path of a URL without its escapes. A "%" that starts none is a part of a name. */
export function decodePath(pathname: string): string {
  return querystring.unescape(pathname)
}

/** The file for the path of a URL: from the root, or else from the folder of the page, as on happy-dom. */
export function fileAt(pathname: string, root: string, page: Source | undefined): string | undefined {
  const path = decodePath(pathname)
  return [root, page?.folder ?? root].map((folder) => join(folder, path)).find((file) => isFileIn(root, file))
}

/** A file as it is sent. Pages, scripts and styles are decoded as on happy-dom, and go out as UTF-8. */
export function serveFile(path: string, page: Source | undefined): Served {
  const extension = extname(path).slice(1).toLowerCase()
  if (!Object.hasOwn(TEXT_TYPES, extension))
    return { type: OTHER_TYPES[extension] ?? 'application/octet-stream', body: readFileSync(path) }
  try {
    const isPage = extension.startsWith('htm')
    return textAs(extension, isPage ? readSource(path).html : readResource(path, page ?? ({} as Source)).text)
  } catch {
    // The browser may know the encoding, from an attribute of the page.
    return { type: TEXT_TYPES[extension] as string, body: readFileSync(path) }
  }
}
