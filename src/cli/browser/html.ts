// What the command needs to know of a page's HTML before a browser gets it.
import type { DefaultTreeAdapterTypes } from 'parse5'
import { MODULE_END } from '../../hosts/browser/protocol.js'

type Element = DefaultTreeAdapterTypes.Element

/** The elements of a page in the order of its source, with those inside templates. */
function elementsOf(html: string): Element[] {
  const { parse }: typeof import('parse5') = require('parse5')
  const below = (node: DefaultTreeAdapterTypes.ParentNode): Element[] =>
    ('content' in node ? node.content : node).childNodes.flatMap((child) =>
      'tagName' in child ? [child, ...below(child)] : [],
    )
  const start = ({ sourceCodeLocation }: Element): number => sourceCodeLocation?.startOffset ?? 0
  return below(parse(html, { sourceCodeLocationInfo: true })).sort((a, b) => start(a) - start(b))
}

function attribute({ attrs }: Element, wanted: string): string {
  const found = attrs.find(({ name }) => name === wanted)
  return found?.value.trim().toLowerCase() ?? ''
}

function policiesOf(elements: Element[]): string[] {
  return elements
    .filter((element) => attribute(element, 'http-equiv') === 'content-security-policy')
    .map((element) => attribute(element, 'content'))
}

/** Whether a page has a Content-Security-Policy. */
export function hasSecurityPolicy(html: string): boolean {
  return policiesOf(elementsOf(html)).length > 0
}

/** Whether a module has the keyword `await`. One that cannot be read never runs. */
function mayWait(code: string): boolean {
  const { tokenizer, tokTypes }: typeof import('acorn') = require('acorn')
  try {
    const tokens = [...tokenizer(code, { ecmaVersion: 'latest', sourceType: 'module' })]
    return tokens.some(({ type, start, end }) => type === tokTypes.name && code.slice(start, end) === 'await')
  } catch {
    return false
  }
}

/** A page whose inline modules say when they have ended, if they wait. Code with a hash must stay as it is. */
export function withModuleEnds(html: string): string {
  const elements = elementsOf(html)
  if (policiesOf(elements).some((policy) => /'sha\d+-/.test(policy))) return html
  const ends = elements.flatMap((element) => {
    const { startTag, endTag } = element.sourceCodeLocation ?? {}
    const isModule = element.tagName === 'script' && attribute(element, 'type') === 'module'
    if (!isModule || !startTag || !endTag) return []
    return mayWait(html.slice(startTag.endOffset, endTag.startOffset)) ? endTag.startOffset : []
  })
  return [0, ...ends].map((start, index) => html.slice(start, ends[index])).join(MODULE_END)
}
