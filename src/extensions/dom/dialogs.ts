import { need } from '../../core/matchers.js'

/** What a page's dialogs have said, and the answers that wait for them. */
export class Dialogs {
  readonly alerts: string[] = []
  readonly confirms: string[] = []
  readonly prompts: string[] = []
  private readonly confirmAnswers: boolean[] = []
  private readonly promptAnswers: (string | null)[] = []

  readonly stubConfirm = (answer: boolean): void => {
    need(typeof answer === 'boolean', 'stubConfirm', 'true or false', answer)
    this.confirmAnswers.push(answer)
  }

  readonly stubPrompt = (answer: string | null): void => {
    need(typeof answer === 'string' || answer === null, 'stubPrompt', 'a text, or null to cancel', answer)
    this.promptAnswers.push(answer)
  }

  /** Gives a window its dialogs. One without an answer is cancelled. */
  install(window: Window): void {
    window.alert = (message = '') => void this.alerts.push(String(message))
    window.confirm = (message = '') => {
      this.confirms.push(String(message))
      return this.confirmAnswers.shift() ?? false
    }
    window.prompt = (message = '') => {
      this.prompts.push(String(message))
      return this.promptAnswers.shift() ?? null
    }
  }

  /** Forgets all messages and answers. */
  clear(): void {
    for (const list of [this.alerts, this.confirms, this.prompts, this.confirmAnswers, this.promptAnswers])
      list.length = 0
  }
}
