// A test process puts questions to the command, which has the project's Vite, transformers and config. Each
// question and each answer is a line of JSON, in a pipe that the process inherits, so nothing listens on a port.
import type { Duplex } from 'node:stream'
import { parseJson, toJson } from '../../../loader/disk.js'
import type { MeterCall } from '../coverage/formats.js'

// These are taken now, because a test may mock `fs` and then import a module.
const { readSync, writeSync }: typeof import('node:fs') = require('node:fs')
const { Buffer } = globalThis

/** The place of the pipe in the `stdio` of a test process. The one before it is for `process.send`. */
export const QUESTIONS_DESCRIPTOR = 4

/** The start of the id of a module of Vite's that is no file. */
export const VIRTUAL = 'virtual:vite/'

/** What Vite makes of a module. */
export interface ViteModule {
  code: string
  map?: string | undefined
  /** The id for each specifier that is written in it. */
  ids: Record<string, string>
  /** The files that it was made from. */
  files: string[]
}

/** A file for the transformer with this number. */
export interface TransformRequest {
  transformer: number
  file: string
  isModule: boolean
}

/** The key for its output in the cache, and the files of the config that bear on it. */
export interface TransformKey {
  key: string
  files: string[]
}

/** What a test process can ask about a config. `isWeb` says that its environment has a page. */
export type ConfigQuestion =
  | { about: 'module'; server: number; isWeb: boolean; id: string }
  | { about: 'specifier'; server: number; isWeb: boolean; specifier: string; importer: string }
  | ({ about: 'key' | 'output' } & TransformRequest)
  | { about: 'log'; text: string; stream: 'stdout' | 'stderr' }

/** All that it can ask. */
export type CommandQuestion = ConfigQuestion | { about: 'coverage'; call: MeterCall }

/** The function of the command that answers. */
export type Answerer<Question = CommandQuestion> = (question: Question) => unknown

const NEWLINE = 10

/** Set in the command's own process, where global set-up runs, and the tests too under `--isolation none`. */
export const here: { answer?: Answerer } = {}

/** Asks the command from a test process. It blocks, so that fake timers and mocks of the network have no part in it. */
export function askCommand(question: CommandQuestion): unknown {
  const line = Buffer.from(`${toJson(question)}\n`)
  for (let sent = 0; sent < line.length; ) sent += writeSync(QUESTIONS_DESCRIPTOR, line, sent)
  const chunks: Buffer[] = []
  do {
    const chunk = Buffer.allocUnsafe(2 ** 16)
    const length = readSync(QUESTIONS_DESCRIPTOR, chunk)
    if (length === 0) throw new Error('the tapwright command has ended')
    chunks.push(chunk.subarray(0, length))
  } while (chunks.at(-1)?.at(-1) !== NEWLINE)
  const { answer, error } = parseJson(Buffer.concat(chunks).toString())
  if (error) throw Object.assign(new Error(error.message), error)
  return answer
}

/** Answers the questions of one test process, for as long as it lives. */
export function answerQuestions(pipe: Duplex, answer: Answerer): void {
  const replyTo = async (line: string): Promise<object> => {
    try {
      return { answer: await answer(parseJson(line)) }
    } catch (thrown) {
      const { name, message = String(thrown), stack, code } = Object(thrown)
      return { error: { name, message, stack, code } }
    }
  }
  let line = ''
  // A process that is killed while it waits leaves a broken pipe.
  pipe.setEncoding('utf8').on('error', () => {})
  pipe.on('data', (text: string) => {
    line += text
    if (!line.endsWith('\n')) return
    void replyTo(line).then((reply) => pipe.write(`${toJson(reply)}\n`))
    line = ''
  })
}
