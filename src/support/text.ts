import { readFileSync, statSync } from 'node:fs'
// The global one is gone under Jest's jsdom.
import { TextDecoder } from 'node:util'

/** The size past which a test file is refused unread. */
export const MAX_FILE_BYTES = 16 * 1024 * 1024

/** An error in a user's file, which starts with the place: `name:line: cause`. */
export function fileError(name: string, line: number | undefined, cause: string): Error {
  return new Error(`${name}${line === undefined ? '' : `:${line}`}: ${cause}`)
}

/** The encoding that the first bytes give away: by a byte-order mark, or by the zeros of UTF-16. */
export function markedEncoding(bytes: Uint8Array): string | undefined {
  const [first, second, third, fourth] = bytes
  if (first === 0xef && second === 0xbb && third === 0xbf) return 'utf-8'
  if (third === 0 && fourth === 0 && (second === 0 || second === 0xfe)) return 'utf-32'
  if (first === 0 && second === 0) return 'utf-32'
  if ((first === 0xff && second === 0xfe) || second === 0) return 'utf-16le'
  if ((first === 0xfe && second === 0xff) || first === 0) return 'utf-16be'
  return undefined
}

/**
 * Decodes a file as people save it, to text with LF line ends and no byte-order mark. `declared` is
 * the charset that the file names for itself. Without one, a legacy code page is refused, not guessed.
 */
export function decodeText(bytes: Uint8Array, name: string, declared?: string): string {
  const encoding = markedEncoding(bytes) ?? declared ?? 'utf-8'
  let decoder: InstanceType<typeof TextDecoder>
  try {
    decoder = new TextDecoder(encoding, { fatal: true })
  } catch {
    throw fileError(name, undefined, `the encoding ${encoding} is not supported: save the file as UTF-8`)
  }
  try {
    // As a stream, because Node's shortcut for whole inputs reads windows-1252 as Latin-1.
    return cleanText(decoder.decode(bytes, { stream: true }) + decoder.decode())
  } catch {
    const lines = new TextDecoder(encoding).decode(bytes).split('\n')
    const line = lines.findIndex((text) => text.includes('\ufffd')) + 1
    throw fileError(name, line, `this is not valid ${encoding.toUpperCase()}: save the file as UTF-8`)
  }
}

/** Text that a caller has already decoded, without its byte-order mark and with LF line ends. */
export function cleanText(text: string): string {
  return text.replace(/^\ufeff+/, '').replace(/\r+\n|\r/g, '\n')
}

/** The bytes of a user's file, which is refused at once if it is missing or too large. */
export function readBytes(path: string, name = path): Uint8Array {
  const stats = statSync(path, { throwIfNoEntry: false })
  if (!stats?.isFile()) throw fileError(name, undefined, stats ? 'this is not a file' : 'no such file')
  if (stats.size > MAX_FILE_BYTES) {
    throw fileError(
      name,
      undefined,
      `the file has ${stats.size} bytes, and the limit is ${MAX_FILE_BYTES / 2 ** 20} MB`,
    )
  }
  return readFileSync(path)
}

/** The text of a user's file, as `decodeText` gives it. */
export function readText(path: string, name = path): string {
  return decodeText(readBytes(path, name), name)
}
