// A browser takes all that follows an unclosed script, comment or tag for a part of it, and says nothing. The
// tests in that rest of the page would be lost.

const END = 'the end of the page'
// Taken now, because a page may have a class of its own with this name.
const Parser = DOMParser

/** The document that this HTML makes, without running its scripts. */
export function parseHtml(html: string): Document {
  return new Parser().parseFromString(html, 'text/html')
}

/** Whether a comment after `html` would be read as one. */
function isClosed(html: string): boolean {
  const document = parseHtml(`${html}<!--${END}-->`)
  const comments = document.createNodeIterator(document, NodeFilter.SHOW_COMMENT)
  for (let node = comments.nextNode(); node; node = comments.nextNode())
    if (node.nodeValue === END) return true
  return false
}

/** What is still open at the end of a page, and the line on which it starts. */
export function findUnclosed(html: string): { line: number; cause: string } | undefined {
  if (isClosed(html)) return undefined
  let start = html.lastIndexOf('<')
  while (start > 0 && !isClosed(html.slice(0, start))) start = html.lastIndexOf('<', start - 1)
  const line = html.slice(0, start).split('\n').length
  const [, comment, element] = /^<(?:(!--)|(\w+)(?:"[^"]*"|'[^']*'|[^"'>])*>)/.exec(html.slice(start)) ?? []
  if (comment) return { line, cause: 'a comment is never closed' }
  if (element) return { line, cause: `<${element.toLowerCase()}> is never closed` }
  return { line, cause: 'a tag is never closed: a ">" or a quote is missing' }
}
