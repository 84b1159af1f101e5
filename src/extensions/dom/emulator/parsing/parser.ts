import { shortPath } from '../../../../hosts/node/paths.js'
import { fileError } from '../../../../support/text.js'
import { type Inner, key, unexported } from '../happy-dom.js'
import './scanner.js'
import type { Visit } from '../visit.js'
import { attachDeclaredRoots } from './shadow-roots.js'

const HTML = 'http://www.w3.org/1999/xhtml'

/** happy-dom's parser, which here runs no script and notes where the page's code is. */
class PageParser extends unexported.HTMLParser {
  constructor(readonly visit: Visit) {
    super(visit.window)
  }

  parseEndOfStartTag(attributes: string, isSelfClosed: boolean): void {
    const { nextElement: element, startTagIndex: start, visit } = this as Inner
    const hasCode = element.localName === 'link' || /\son/i.test(attributes)
    if (hasCode && !visit.offsets.has(element)) visit.offsets.set(element, start)
    super.parseEndOfStartTag(attributes, isSelfClosed)
    if (/^(?:link|script|style)$/.test(element.localName) && this.readState !== 'startTag')
      visit.resources.push(element)
    const isEmpty = isSelfClosed && element.namespaceURI !== HTML
    if (/^(?:script|style)$/.test(element.localName) && this.readState !== 'startTag' && !isEmpty)
      this.readCode(element, start)
    const holdsText =
      /^(?:iframe|noembed|noframes|textarea|title|xmp)$/.test(element.localName) ||
      (element.localName === 'noscript' && visit.runsScripts)
    if (holdsText && element.namespaceURI === HTML && this.currentNode === element) this.readText(element)
  }

  private findEndTag({ localName }: Inner): RegExpExecArray | null {
    const endTag = new RegExp(`</${localName}(?:[\\s/][^>]*)?>`, 'gi')
    endTag.lastIndex = this.markupRegExp.lastIndex
    return endTag.exec(this.visit.source.html)
  }

  /** Reads what a browser takes for text, and happy-dom would take for markup. */
  private readText(element: Inner): void {
    const { markupRegExp: scanner, visit } = this as Inner
    const found = this.findEndTag(element)
    if (!found) return
    const whole = visit.source.html.slice(scanner.lastIndex, found.index)
    const text = element.localName === 'textarea' ? whole.replace(/^\n/, '') : whole
    if (text) this.parsePlainText(text)
    scanner.lastIndex = found.index
  }

  /** Left to scan a script, happy-dom takes `i<n;f()</script>` for a tag and loses the rest of the page. */
  private readCode(element: Inner, tagStart: number): void {
    const { markupRegExp: scanner, visit } = this as Inner
    const { html } = visit.source
    const found = this.findEndTag(element)
    if (!found) throw malformed(visit, tagStart, `<${element.localName}> is never closed`)
    visit.offsets.set(element, scanner.lastIndex)
    const code = html.slice(scanner.lastIndex, found.index)
    scanner.lastIndex = found.index + found[0].length
    if (this.readState === 'rawTextElement') {
      // It closes only an element whose name is in capitals, which those of SVG are not.
      const { tagName } = element
      element[key.tagName] = tagName.toUpperCase()
      super.parseRawTextElementContent(tagName, code)
      element[key.tagName] = tagName
    } else {
      // It has moved the element out of a table, and would read the code as markup.
      element[key.disableEvaluation] = true
      element.textContent = code
    }
  }
}

function malformed(visit: Visit, offset: number, cause: string): Error {
  return fileError(shortPath(visit.source.name), visit.placeAt(offset).lineOffset + 1, cause)
}

/** Fills the document. It throws where the rest of the page would be lost, and its tests with it. */
export function parse(visit: Visit): void {
  const { document } = visit.window
  const parser = new PageParser(visit)
  parser.parse(visit.source.html, document)
  if (parser.readState === 'comment')
    throw malformed(visit, parser.startTagIndex, 'a comment is never closed')
  if (parser.readState === 'startTag')
    throw malformed(visit, parser.startTagIndex, 'a tag is never closed: a ">" or a quote is missing')
  attachDeclaredRoots(document)
  visit.parsed = true
  // Or `document.write` would start a new page.
  document[key.isFirstWrite] = false
  document[key.isFirstWriteAfterOpen] = false
}
