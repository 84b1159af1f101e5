// Gives tables their rows and cells. happy-dom has none for a section, and counts those of inner tables too.
import { happy, type Inner, key } from '../happy-dom.js'
import { patch, supply } from '../patch.js'

const INSERTIONS: Record<string, string> = {
  beforebegin: 'before',
  afterbegin: 'prepend',
  beforeend: 'append',
  afterend: 'after',
}

function childrenOf(parent: Element | null, ...names: string[]): Element[] {
  return [...(parent?.children ?? [])].filter(({ localName }) => names.includes(localName))
}

/** The rows of the head, then of the bodies, then of the foot, wherever those are in the markup. */
function rowsOf(table: Element | null): Element[] {
  const parts = [
    childrenOf(table, 'thead'),
    childrenOf(table, 'tbody', 'tr'),
    childrenOf(table, 'tfoot'),
  ].flat()
  return parts.flatMap((part) => (part.localName === 'tr' ? part : childrenOf(part, 'tr')))
}

/** Parses markup as the content of `parent`. happy-dom drops the tags of rows and cells that it finds elsewhere. */
function parseIn(parent: Element | null, html: unknown): Node[] | undefined {
  if (!parent || !/^(?:table|thead|tbody|tfoot|tr|colgroup)$/.test(parent.localName)) return undefined
  const holder = parent.ownerDocument.createElement(parent.localName)
  holder.innerHTML = String(html)
  return [...holder.childNodes]
}

/** Makes a function that gives each element one live `HTMLCollection` of what `query` finds for it. */
function liveCollection(query: (owner: Inner) => Element[]): (owner: object) => HTMLCollection {
  const made = new WeakMap<object, HTMLCollection>()
  return (owner) => {
    const collection = made.get(owner) ?? new happy.HTMLCollection(key.illegalConstructor, () => query(owner))
    made.set(owner, collection)
    return collection
  }
}

const tableRows = liveCollection(rowsOf)
const bodies = liveCollection((table) => childrenOf(table, 'tbody'))
const sectionRows = liveCollection((section) => childrenOf(section, 'tr'))
const cells = liveCollection((row) => childrenOf(row, 'td', 'th'))

patch(happy.Element.prototype, {
  insertAdjacentHTML(position: string, html: unknown): void {
    const method = INSERTIONS[position.toLowerCase()]
    const nodes =
      method && parseIn(method === 'before' || method === 'after' ? this.parentElement : this, html)
    if (nodes) this[method](...nodes)
    else super.insertAdjacentHTML(position, html)
  },
  set outerHTML(html: string) {
    const nodes = parseIn(this.parentElement, html ?? '')
    if (nodes) this.replaceWith(...nodes)
    else super.outerHTML = html
  },
})

patch(happy.HTMLTableElement.prototype, {
  get rows() {
    return tableRows(this)
  },
  get tBodies() {
    return bodies(this)
  },
})

supply(happy.HTMLTableSectionElement.prototype, {
  get rows() {
    return sectionRows(this)
  },
})

patch(happy.HTMLTableRowElement.prototype, {
  get cells() {
    return cells(this)
  },
  get rowIndex() {
    return rowsOf(this.closest('table')).indexOf(this)
  },
  get sectionRowIndex() {
    return childrenOf(this.parentElement, 'tr').indexOf(this)
  },
})

patch(happy.HTMLTableCellElement.prototype, {
  get cellIndex() {
    return childrenOf(this.parentElement, 'td', 'th').indexOf(this)
  },
})
