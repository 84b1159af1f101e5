/** A node of any DOM. undom's have little more than the first three. */
export interface Printable {
  nodeType: number
  nodeName: string
  childNodes: ArrayLike<Printable>
  localName?: string
  nodeValue?: string | null
  name?: string
  value?: string
  attributes?: ArrayLike<{ name: string; value: string }>
  shadowRoot?: Printable | null
  content?: Printable
}

/** A node as plain data: markup that holds no more nodes, or an element with its two tags. */
type Piece = string | { open: string; close: string; children: Piece[] }

interface Style {
  /** Whether the order of attributes is to make no difference. */
  sorted: boolean
  /** Whether to collapse white space, and drop it next to tags. */
  tidy: boolean
  /** Whether to leave out what the markup of a page does not say to its reader: comments and shadow roots. */
  plain: boolean
}

export const ELEMENT = 1
const ATTRIBUTE = 2
export const TEXT = 3
export const COMMENT = 8
export const DOCUMENT = 9
const DOCTYPE = 10

const VOID = /^(?:area|base|br|col|embed|hr|img|input|link|meta|source|track|wbr)$/
const RAW = /^(?:script|style)$/
const KEEPS_SPACE = /^(?:pre|textarea)$/
const ENTITIES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  '\u00a0': '&nbsp;',
}

/** Whether `value` is a node of any DOM. Each DOM has its own classes, so only the shape can tell. */
export function isNode(value: unknown): value is Node {
  if (typeof value !== 'object' || value === null || !('nodeType' in value)) return false
  return typeof value.nodeType === 'number' && typeof (value as Node).appendChild === 'function'
}

/** The markup of a node, exactly, with its open shadow roots and with attributes in order of name. */
export function markupOf(node: Printable): string {
  return piecesOf(node, { sorted: true, tidy: false, plain: false }).map(join).join('')
}

/** The markup of a node, indented, with one element on a line. */
export function indented(node: Printable): string {
  return lay(piecesOf(node, { sorted: false, tidy: true, plain: false }), '')
}

/** Indented markup in which two nodes that differ only in how they were written read alike. */
export function normalised(node: Printable): string {
  return lay(piecesOf(node, { sorted: true, tidy: true, plain: true }), '')
}

function escaped(text: string, special: RegExp): string {
  return text.replace(special, (char) => ENTITIES[char] as string)
}

function attribute({ name, value }: Pick<Printable, 'name' | 'value'>): string {
  return `${name}="${escaped(String(value), /[&"\u00a0]/g)}"`
}

function piecesOf(node: Printable, style: Style): Piece[] {
  switch (node.nodeType) {
    case ELEMENT:
      return [elementOf(node, style)]
    case ATTRIBUTE:
      return [attribute(node)]
    case DOCTYPE:
      return [`<!DOCTYPE ${node.name}>`]
    case COMMENT:
      return [`<!--${node.nodeValue}-->`]
    default:
      return childrenOf(typeof node.nodeValue === 'string' ? [node] : node.childNodes, style, false)
  }
}

function elementOf(element: Printable, style: Style): Piece {
  const name = element.localName ?? element.nodeName.toLowerCase()
  const attributes = Array.from(element.attributes ?? [], attribute)
  const open = `<${[name, ...(style.sorted ? attributes.sort() : attributes)].join(' ')}>`
  if (VOID.test(name)) return open
  const close = `</${name}>`
  const { childNodes } = (name === 'template' && element.content) || element
  if (style.tidy && KEEPS_SPACE.test(name))
    return join({ open, close, children: childrenOf(childNodes, { ...style, tidy: false }, false) })
  const children = childrenOf(childNodes, style, RAW.test(name))
  if (element.shadowRoot && !style.plain) {
    const inside = piecesOf(element.shadowRoot, style)
    children.unshift({ open: '<template shadowrootmode="open">', close: '</template>', children: inside })
  }
  return { open, close, children }
}

function childrenOf(nodes: ArrayLike<Printable>, style: Style, raw: boolean): Piece[] {
  const pieces: Piece[] = []
  // React makes a node of each part of a text, which reads as one.
  let text = ''
  const endText = (): void => {
    const shown = style.tidy ? text.replace(/[ \t\n\r\f]+/g, ' ').replace(/^ | $/g, '') : text
    if (shown !== '') pieces.push(raw ? shown : escaped(shown, /[&<>\u00a0]/g))
    text = ''
  }
  for (const node of Array.from(nodes)) {
    if (node.nodeType !== COMMENT && typeof node.nodeValue === 'string') text += node.nodeValue
    else if (node.nodeType !== COMMENT || !style.plain) {
      endText()
      pieces.push(...piecesOf(node, style))
    }
  }
  endText()
  return pieces
}

function join(piece: Piece): string {
  return typeof piece === 'string' ? piece : piece.open + piece.children.map(join).join('') + piece.close
}

function lay(pieces: Piece[], indent: string): string {
  const isText = (piece: Piece): boolean => typeof piece === 'string' && !piece.startsWith('<')
  const line = (piece: Piece): string =>
    typeof piece === 'string' || piece.children.every(isText)
      ? indent + join(piece)
      : `${indent}${piece.open}\n${lay(piece.children, `${indent}  `)}\n${indent}${piece.close}`
  return pieces.map(line).join('\n')
}
