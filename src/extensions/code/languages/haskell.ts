// Parses Haskell with tree-sitter, whose grammar is a WebAssembly module.
import { readFileSync } from 'node:fs'
import type { TreeCursor } from 'web-tree-sitter'
import { loadPeer, resolvePeer } from '../../../support/peer.js'
import { startWasm } from '../../../support/wasm.js'
import { tokenCounter } from '../size.js'
import type { Parser } from '../tree.js'
import { convertModule, type HaskellSyntax } from './haskell-tree.js'

const FEATURE = 'reading Haskell'
const PACKAGES = 'web-tree-sitter tree-sitter-haskell'

const SYMBOL = String.raw`[-!#$%&*+./<=>?@\\^|~:]`
/**
 * The grammar has all of GHC's extensions switched on, so it misreads some plain Haskell. Unless the source asks for
 * the extension, the grammar sees another character there. Adding a space instead would shift the layout.
 */
const STAND_INS = [
  // `not.even` is a composition, but `List.sort` is one name.
  {
    extension: 'OverloadedRecordDot',
    pattern: new RegExp(
      String.raw`\.(?=[\p{L}_])(?<!(?:${SYMBOL}|(?<![\p{L}\d_'])\p{Lu}[\p{L}\d_']*)\.)`,
      'gu',
    ),
    standIn: '∘',
  },
  // `print $x` is an application.
  {
    extension: 'TemplateHaskell',
    pattern: new RegExp(`(?<!${SYMBOL})\\$(?!${SYMBOL})`, 'g'),
    standIn: '∘',
  },
  // `pattern` is a name like any other.
  { extension: 'PatternSynonyms', pattern: /\bp(?=attern\b)/g, standIn: 'q' },
]
/** Where a name is due, the grammar takes a keyword for one. */
const KEYWORD =
  /^(?:case|class|data|deriving|do|else|if|import|in|instance|let|module|newtype|of|then|type|where)$/
const NOT_CODE = new Set(['comment', 'haddock', 'pragma', 'cpp'])

/** Loads the parser for Haskell. */
export async function loadHaskell(): Promise<Parser> {
  const treeSitter = loadPeer<typeof import('web-tree-sitter')>('web-tree-sitter', FEATURE, PACKAGES)
  const grammar = readFileSync(resolvePeer('tree-sitter-haskell/tree-sitter-haskell.wasm', FEATURE, PACKAGES))
  await startWasm(treeSitter.Parser.init())
  const parser = new treeSitter.Parser().setLanguage(await treeSitter.Language.load(grammar))
  return {
    parse(source) {
      countWords(source)
      const text = openComprehensions(tidy(source))
      const tree = parser.parse(withStandIns(text))
      if (!tree) throw new Error('tree-sitter gave no tree')
      const cursor = tree.walk()
      try {
        return convertModule(copy(cursor, text))
      } finally {
        // WebAssembly's memory is not collected.
        cursor.delete()
        tree.delete()
      }
    },
  }
}

/** tree-sitter cannot be stopped at a token, so every word and symbol counts as one, even in a comment. */
function countWords(source: string): void {
  const countToken = tokenCounter()
  for (const _ of source.matchAll(/\w+|\S/g)) countToken()
}

/**
 * The grammar stumbles over tabs, lines of only spaces, and an indented first line. The line break that is added
 * at the start also makes its rows, which count from 0, the line numbers.
 */
function tidy(source: string): string {
  const lines = source.replace(/\p{Zs}/gu, ' ').split('\n')
  return `\n${lines.map((line) => expandTabs(line).trimEnd()).join('\n')}\n`
}

/** Haskell has a tab stop every eight columns. */
function expandTabs(line: string): string {
  return line.split('\t').reduce((done, part) => done + ' '.repeat(8 - (done.length % 8)) + part)
}

function asksFor(text: string, extension: string): boolean {
  return text.match(/\{-#[^#]*/g)?.some((pragma) => pragma.includes(extension)) === true
}

/** The grammar takes `[x|x<-xs]` for a quasi-quotation. A space mends that, and a shorter arrow keeps the columns. */
function openComprehensions(text: string): string {
  if (asksFor(text, 'QuasiQuotes') || asksFor(text, 'TemplateHaskell')) return text
  return text.replace(
    /\[(?!(?<='\[)')([\p{L}\d_'.]+\|(?:[^[\n]*?<-)?)/gu,
    (_, start: string) => `[ ${start.replace(/<-$/, '←')}`,
  )
}

function withStandIns(text: string): string {
  return STAND_INS.filter(({ extension }) => !asksFor(text, extension)).reduce(
    (changed, { pattern, standIn }) => changed.replace(pattern, standIn),
    text,
  )
}

/** Copies the node at the cursor out of WebAssembly, with the author's own text. Throws at the first syntax error. */
function copy(cursor: TreeCursor, source: string): HaskellSyntax {
  const node: HaskellSyntax = {
    type: cursor.nodeType,
    field: cursor.currentFieldName,
    text: source.slice(cursor.startIndex, cursor.endIndex),
    line: cursor.startPosition.row,
    children: [],
  }
  if (cursor.nodeIsMissing) throw new SyntaxError(`Something is missing on line ${node.line}`)
  // The grammar wraps what it had read before the error too, so the place is at or after its last whole declaration.
  let unread: Pick<HaskellSyntax, 'line'> | undefined
  if (cursor.gotoFirstChild()) {
    do {
      if (node.type === 'ERROR') {
        const isWhole = /^(?:header|imports|declarations|function|bind|signature|data_type)$/.test(
          cursor.nodeType,
        )
        if (isWhole) unread = undefined
        else if (!NOT_CODE.has(cursor.nodeType)) unread ??= { line: cursor.startPosition.row }
      }
      if (!cursor.nodeIsNamed && !cursor.nodeIsMissing) continue
      const child = copy(cursor, source)
      if (!NOT_CODE.has(child.type)) node.children.push(child)
    } while (cursor.gotoNextSibling())
    cursor.gotoParent()
  }
  const problem = problemWith(node)
  if (problem) throw new SyntaxError(`${problem} on line ${(unread ?? node).line}`)
  return node
}

function problemWith({ type, text }: HaskellSyntax): string | undefined {
  if (type === 'ERROR') return 'Unexpected syntax'
  if (type === 'top_splice') return 'Expected a declaration with "="'
  if (type === 'variable' && KEYWORD.test(text)) return `Unexpected "${text}"`
  const isOpenComment = NOT_CODE.has(type) && text.startsWith('{-') && !text.endsWith('-}')
  return isOpenComment ? 'Unterminated comment' : undefined
}
