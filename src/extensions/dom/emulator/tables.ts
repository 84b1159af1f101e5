// Gives tables their rows and cells. happy-dom has none for a section, and counts those of inner tables too.
import { collectionOf, happy } from './happy-dom.js'
import { patch, supply } from './patch.js'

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

patch(happy.HTMLTableElement.prototype, {
  get rows() {
    return collectionOf(() => rowsOf(this))
  },
  get tBodies() {
    return collectionOf(() => childrenOf(this, 'tbody'))
  },
})

supply(happy.HTMLTableSectionElement.prototype, {
  get rows() {
    return collectionOf(() => childrenOf(this, 'tr'))
  },
})

patch(happy.HTMLTableRowElement.prototype, {
  get cells() {
    return collectionOf(() => childrenOf(this, 'td', 'th'))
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
