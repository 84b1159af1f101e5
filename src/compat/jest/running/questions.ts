// A test process puts questions to the command, which has the project's Vite and the functions of its config. Each
// question and each answer is a line of JSON, in a pipe that the process inherits, so nothing listens on a port.
import type { Duplex } from 'node:stream'
import { parseJson, toJson } from '../../../loader/disk.js'

// These are taken now, because a test may mock `fs` and then import a module.
const { readSync, writeSync }: typeof import('node:fs') = require('node:fs')
const { Buffer } = globalThis

/** The place of the pipe in the `stdio` of a test process. The one before it is for `process.send`. */
export const QUESTIONS_DESCRIPTOR = 4

/** What a test process can ask about the project with this number. */
export type Question = { project: number } & (
  | { about: 'module'; id: string; isWeb: boolean }
  | { about: 'specifier'; specifier: string; importer: string; isWeb: boolean }
  | { about: 'log'; text: string; stream: 'stdout' | 'stderr' }
)

/** The function of the command that answers. */
export type Answerer = (question: Question) => unknown

const NEWLINE = 10

/** Set in the command's own process, where global set-up runs, and the tests too under `--isolation none`. */
export const here: { answer?: Answerer } = {}

/** Asks the command from a test process. It blocks, so that fake timers and mocks of the network have no part in it. */
export function askCommand(question: Question): unknown {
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
      const { message = String(thrown), stack, code } = Object(thrown)
      return { error: { message, stack, code } }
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
