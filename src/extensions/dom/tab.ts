import { host } from '../../core/host.js'
import type { Tab } from './emulator/index.js'
import type { PageOwner } from './emulator/visit.js'
import type { Source } from './source.js'

export type { PageOwner, Tab }

/** What a page needs of its tab, which a frame in a browser offers too. */
export type OpenTab = Pick<Tab, 'window' | 'closed' | 'load' | 'settle' | 'close'>

/** Parses a page into a new window. happy-dom loads only now, so that the helpers work without it. */
export function openTab(source: Source, owner: PageOwner, previous?: Tab): Tab {
  const emulator: typeof import('./emulator/index.js') = host.load(() => require('./emulator/index.js'))
  return new emulator.Tab(source, owner, previous)
}
