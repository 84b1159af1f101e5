import { host } from '../../core/host.js'
import type { Tab } from './emulator/index.js'
import type { PageOwner } from './emulator/visit.js'
import type { Source } from './source.js'

export type { PageOwner, Tab }

/** Parses a page into a new window. happy-dom loads only now, so that the helpers work without it. */
export function openTab(source: Source, owner: PageOwner, previous?: Tab): Tab {
  const emulator: typeof import('./emulator/index.js') = host.load(() => require('./emulator/index.js'))
  return new emulator.Tab(source, owner, previous)
}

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
