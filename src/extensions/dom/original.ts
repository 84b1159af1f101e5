import type { Source } from './source.js'
import { openTab, type Tab } from './tab.js'

/** A page as it was written, parsed when it is first asked for, and kept from all that a page does. */
export class Original {
  private tab: Tab | undefined

  constructor(private readonly source: Source) {}

  get document(): Document {
    this.tab ??= openTab(this.source, { scripts: false, inert: true })
    return this.tab.window.document
  }

  async close(): Promise<void> {
    await this.tab?.close()
  }
}
