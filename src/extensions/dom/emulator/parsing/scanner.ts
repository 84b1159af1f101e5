// Mends how happy-dom's parser finds the next piece of markup, in pages and in `innerHTML`. Its one pattern takes
// `-->` or `<3` for markup wherever it stands, and then reads on to some later `>`. That can be a whole script.
import { type Inner, unexported } from '../happy-dom.js'
import { patch } from '../patch.js'

/** The value of an attribute. The group is one without quotes, or one whose quote is not closed. */
const VALUE = /=\s*(?:"[^"]*"|'[^']*'|(\S+))/g

/** Where the next match may start at the earliest, for the state that the parser is in. */
function nextStart(state: string, html: string, from: number): number {
  const after = (pattern: RegExp, start = from): number => {
    pattern.lastIndex = start
    return pattern.exec(html)?.index ?? html.length
  }
  // The dashes that open a comment also count for its end, so `<!-->` is a whole one.
  if (state === 'comment')
    return /^-?>/.test(html.slice(from, from + 2)) ? html.indexOf('>', from) - 2 : after(/--!?>/g)
  // `<!- note -->`, `<![endif]-->` and `<?xml ?>` end at their first `>`.
  if (state === 'documentType' || state === 'processingInstruction') return after(/>/g)
  // Only a letter starts a tag, and all up to there is text.
  if (state === 'any') return after(/<[a-z/!?]/gi)
  return from
}

class Scanner extends RegExp {
  constructor(
    pattern: RegExp,
    private readonly parser: Inner,
  ) {
    super(pattern)
  }

  override exec(html: string): RegExpExecArray | null {
    const { readState } = this.parser
    for (;;) {
      this.lastIndex = nextStart(readState, html, this.lastIndex)
      const match = super.exec(html)
      const [found = ''] = match ?? []
      // In a tag, such a match would hide the `>` that ends it.
      const isStray =
        readState === 'startTag' ? found.startsWith('--') : readState === 'any' && /^<[^a-z/!?]/i.test(found)
      if (!match || !isStray) return match
      this.lastIndex = match.index + 1
    }
  }
}

patch(
  unexported.HTMLParser.prototype,
  {
    parse(...args: unknown[]): unknown {
      let scanner: RegExp
      Object.defineProperty(this, 'markupRegExp', {
        get: () => scanner,
        set: (pattern: RegExp) => {
          scanner = new Scanner(pattern, this)
        },
      })
      return super.parse(...args)
    },
    parseEndOfStartTag(attributes: string, isSelfClosed: boolean): void {
      const values = [...attributes.matchAll(VALUE)]
      // This `>` is inside a quoted value, so the tag goes on.
      if (values.some(([, bare]) => bare !== undefined && /^["']/.test(bare))) return
      // happy-dom cuts a value without quotes at a `=` or a quote, as in `href=/find?q=1`.
      const quoted = attributes.replace(VALUE, (all, bare?: string) =>
        bare ? `="${bare.replaceAll('"', '&quot;')}"` : all,
      )
      super.parseEndOfStartTag(quoted, isSelfClosed)
    },
    parseComment(text: string): void {
      // For `<!-->`, happy-dom has cut out the dashes as the text.
      const isEmpty = this.readState === 'comment' && this.markupRegExp.lastIndex - this.startTagIndex < 3
      super.parseComment(isEmpty ? '' : text)
    },
  },
  (parser) => parser.window,
)
