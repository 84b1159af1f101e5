// The keys that `--watch` takes on a terminal, between runs. During a run the terminal is as usual, so Ctrl-C reaches
// every process, and a key that is typed waits for the end.
import { createInterface, emitKeypressEvents, type Key } from 'node:readline'
import { isatty } from 'node:tty'

/** What each key does. */
type Actions = Record<string, { help: string; act(): void }>

/** The signals that the terminal would send for Ctrl and a letter, if it were not in raw mode. */
const SIGNALS: Record<string, NodeJS.Signals> = { c: 'SIGINT', d: 'SIGINT', z: 'SIGTSTP' }

/** Reads single keys from stdin, if that is a terminal. */
export class Keyboard {
  /** Whether a line of text is being typed. */
  isAsking = false
  private readonly input = isatty(0) ? process.stdin : undefined
  private isListening = false

  constructor(private readonly actions: Actions) {
    if (!this.input) return
    emitKeypressEvents(this.input)
    this.input.on('keypress', (_, key: Key) => this.isListening && this.press(key))
    // A shell resets the terminal while the command is suspended.
    process.on('SIGCONT', () => this.isListening && this.input?.setRawMode(false).setRawMode(true))
  }

  /** The list of the keys, if there are any. */
  get help(): string | undefined {
    const keys = Object.entries(this.actions).map(([key, { help }]) => `${key}: ${help}`)
    return this.input && keys.join(', ')
  }

  listen(): void {
    this.isListening = true
    this.input?.setRawMode(true).resume()
  }

  pause(): void {
    this.isListening = false
    this.input?.setRawMode(false).pause()
  }

  /** Asks for a line of text. Ctrl-C and Ctrl-D give an empty one. */
  ask(question: string, onAnswer: (text: string) => void): void {
    this.isListening = false
    this.isAsking = true
    let answer = ''
    const reader = createInterface({ input: process.stdin, output: process.stderr, terminal: true })
    reader.question(question, (text) => {
      answer = text
      reader.close()
    })
    reader.on('close', () => {
      this.isAsking = false
      onAnswer(answer)
    })
  }

  private press({ name = '', ctrl }: Key): void {
    if (ctrl && SIGNALS[name]) process.kill(name === 'z' ? 0 : process.pid, SIGNALS[name])
    else if (!ctrl) this.actions[name]?.act()
  }
}
