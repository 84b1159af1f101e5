// Vitest's `onConsoleLog`. The function is in the command, which is asked about each text before it is printed.
import { Console } from 'node:console'
import { Writable } from 'node:stream'
import { theRun } from '../../../core/run.js'
import { process } from '../../../hosts/node/real.js'
import { askCommand, type CommandQuestion, here } from './questions.js'

function isToPrint(question: CommandQuestion): boolean {
  try {
    return (here.answer ?? askCommand)(question) !== false
  } catch (error) {
    // As in Vitest, the error does not reach the code that logs.
    theRun().fail('onConsoleLog has thrown', { message: String(Object(error).message ?? error) })
    return true
  }
}

/** Has the console show its texts to `onConsoleLog`. */
export function watchConsole(): void {
  const watched = (stream: 'stdout' | 'stderr'): Writable =>
    new Writable({
      decodeStrings: false,
      write(text, _, done) {
        if (isToPrint({ about: 'log', text, stream })) process[stream].write(text)
        done()
      },
    })
  Object.assign(console, new Console(watched('stdout'), watched('stderr')))
}
