import { isAbsolute } from 'node:path'
import { fileURLToPath } from 'node:url'
import { process } from '../real.js'
import type { Site } from '../run/results.js'
import type { Frame } from '../tap/thrown.js'
import { isOwnFile, shortPath } from './paths.js'
import { original } from './source-maps.js'

const FRAME = /^\s+at (?:async )?(?:(.*?) \((.+):(\d+):(\d+)\)|(.+):(\d+):(\d+))$/
const LOADER = /^(?:Module\._(?:compile|load)|ModuleJob(?:Sync)?\.run(?:Sync)?|#evaluate\w*)$/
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
      if (!isUsers(path)) return []
      const [file, line, column] = original([path, frame.line, frame.column])
      const name = frame.name.replace(/^Object\.(?=<anonymous>$)|^Object\.body$/, '') || '<anonymous>'
      return { name, file: shortPath(file), position: `${line}:${column}` }
    })
  } catch {
    return []
  }
}

/** Who called `process.exit` in this stack: a file, `a callback` if it was passed as one, or nobody for the main file. */
export function foreignExit(stack: Site): string | undefined {
  const frames = rawFrames(stack)
  const exit = frames.findIndex(({ name, file }) => /exit$/i.test(name) && RUNTIME.test(file))
  const caller = frames.slice(exit + 1).find(({ file }) => isUsers(toPath(file)))
  return caller ? unlessMain(caller.file) : 'a callback'
}

/** Why an exit before the first declaration is the tested code's doing, if it is. Another runner's is not. */
export function earlyExitCause(stack: Site): string | undefined {
  const loading = loadingModule(stack)
  if (loading) return `while ${loading} was loading`
  const caller = foreignExit(stack)
  return caller && /\.\w+$/.test(caller) && !caller.includes('node_modules') ? `in ${caller}` : undefined
}

/** The module whose top level is running in this stack, unless that is the program's main file. */
function loadingModule(stack: Site): string | undefined {
  const frames = rawFrames(stack)
  const file = frames[frames.findIndex(({ name }) => LOADER.test(name)) - 1]?.file
  return file !== undefined && isUsers(toPath(file)) ? unlessMain(file) : undefined
}

/** Whether an error was thrown while a module was loading. */
export function isFromLoading(error: unknown): boolean {
  return rawFrames(error).some(({ name }) => LOADER.test(name))
}

function isUsers(path: string): boolean {
  return !RUNTIME.test(path) && !isOwnFile(path)
}

function unlessMain(file: string | undefined): string | undefined {
  const path = file && toPath(file)
  return path && isAbsolute(path) && path !== mainFile() ? shortPath(path) : undefined
}

function mainFile(): string | undefined {
  try {
    return require.resolve(process.argv[1] ?? '')
  } catch {
    return process.argv[1]
  }
}
