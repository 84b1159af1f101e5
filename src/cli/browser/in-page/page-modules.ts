// The modules of a page may declare tests after a top-level `await`, which the `load` event does not wait for.
import { promised } from '../../../core/run.js'
import { pause } from '../../../hosts/browser/pending.js'
import { LAST_WAIT, MODULE_END } from '../../../hosts/browser/protocol.js'

/** Follows the modules of a page to their ends. */
export class PageModules {
  private ended = 0
  private onEnd = (): void => {}

  constructor(private readonly load: (url: string) => Promise<unknown>) {
    // A module that fails never reaches its end. The error may be another script's, so there is one last wait.
    const giveUp = ({ isTrusted, target }: Event): void => {
      if (isTrusted && (target === window || target instanceof HTMLScriptElement))
        void pause(LAST_WAIT).then(() => this.noteEnd(Infinity))
    }
    window.addEventListener('error', giveUp, true)
  }

  /** An inline module has reached the call that the command put at its end. */
  noteEnd(count = 1): void {
    this.ended += count
    this.onEnd()
  }

  /** Resolves when the modules that the page has now have run. The browser reports their errors. */
  async finished(): Promise<void> {
    const scripts = [...document.querySelectorAll<HTMLScriptElement>('script[type=module i]')]
    const inline = scripts.filter(({ src, text }) => src === '' && text.endsWith(MODULE_END)).length
    // A module runs only once, so importing it again just waits for it.
    await Promise.allSettled(scripts.filter(({ src }) => src !== '').map(({ src }) => this.load(src)))
    while (this.ended < inline) {
      await promised<void>((resolve) => {
        this.onEnd = resolve
      })
    }
  }
}
