import { isAbsolute } from 'node:path'
import { fileURLToPath } from 'node:url'
import type { Site } from '../run/results.js'
import type { Frame } from '../tap/thrown.js'
import { isOwnFile, shortPath } from './paths.js'
import { original } from './source-maps.js'

const FRAME = /^\s+at (?:async )?(?:(.*?) \((.+):(\d+):(\d+)\)|(.+):(\d+):(\d+))$/
const RUNTIME = /^(?:node:|ext:|internal\/|native$|bun:|wasm:|eval at )/

/** A frame's file as a path, whether it came as one or as a URL. */
export function toPath(file: string): string {
  return file.startsWith('file://') ? fileURLToPath(file) : file
}

/** Every frame of an error or a site, as the runtime wrote it. */
export function rawFrames(holder: unknown): { name: string; file: string; line: number; column: number }[] {
  const { stack, message } = Object(holder)
  if (typeof stack !== 'string') return []
  // A message may quote another stack.
  const start = typeof message === 'string' ? stack.indexOf(message) : -1
  return stack
    .slice(start === -1 || !message.includes('\n') ? 0 : start + message.length)
    .split('\n')
    .flatMap((text) => {
      const match = text.length < 2000 ? FRAME.exec(text) : null
      if (!match) return []
      const [file = '', line, column] = match.slice(match[2] === undefined ? 5 : 2)
      return { name: match[1] ?? '<anonymous>', file, line: Number(line), column: Number(column) }
    })
}

/** The frames that a user can act on, at their source lines. Never throws. */
export function readFrames(holder: unknown): Frame[] {
  try {
    return rawFrames(holder).flatMap((frame) => {
      const path = toPath(frame.file)
      if (RUNTIME.test(path) || isOwnFile(path)) return []
      const [file, line, column] = original([path, frame.line, frame.column])
      const name = frame.name.replace(/^Object\.(?=<anonymous>$)|^Object\.body$/, '') || '<anonymous>'
      return { name, file: shortPath(file), position: `${line}:${column}` }
    })
  } catch {
    return []
  }
}

/** The module whose top level is running in this stack, unless that is the program's main file. */
export function loadingModule(stack: Site): string | undefined {
  const frames = rawFrames(stack)
  const loader = frames.findIndex(({ name }) =>
    /^(?:Module\._compile|ModuleJob(?:Sync)?\.run(?:Sync)?)$/.test(name),
  )
  const file = frames[loader - 1]?.file
  if (file === undefined || RUNTIME.test(file) || !isAbsolute(toPath(file))) return undefined
  return toPath(file) === mainFile() ? undefined : shortPath(toPath(file))
}

function mainFile(): string | undefined {
  try {
    return require.resolve(process.argv[1] ?? '')
  } catch {
    return process.argv[1]
  }
}
