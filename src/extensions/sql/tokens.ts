/** A piece of SQL text, other than space or a comment. */
export interface Token {
  text: string
  start: number
  end: number
}

const WORD = String.raw`[\w$\u0080-\ufefe\uff00-\uffff]+`
const COMMENT = String.raw`--[^\n]*|/\*[^]*?(?:\*/|$)`
// A doubled quote reads as two texts side by side, which hides the same characters.
const QUOTED = String.raw`'[^']*'?|"[^"]*"?|\x60[^\x60]*\x60?|\[[^\]]*\]?`
const TOKEN = new RegExp(String.raw`(${COMMENT})|${QUOTED}|\?\d*|[:@]?${WORD}|\S`, 'g')
const COMMENT_OR_QUOTED = new RegExp(`${COMMENT}|(${QUOTED})`, 'g')

/** Splits SQL finely enough to tell parameters and `;` from the same characters in quotes and comments. */
export function* tokens(sql: string): Generator<Token> {
  for (const { 0: text, 1: comment, index: start } of sql.matchAll(TOKEN)) {
    if (comment === undefined) yield { text, start, end: start + text.length }
  }
}

/** Where the first statement starts, if `sql` has more than comments and `;`. */
export function firstStatementAt(sql: string): number | undefined {
  for (const { text, start } of tokens(sql)) if (text !== ';') return start
  return undefined
}

/** Drops every comment. */
export function withoutComments(sql: string): string {
  return sql.replace(COMMENT_OR_QUOTED, '$1')
}

/** Drops the comments at the end, which SQLite would make part of the last column's name. */
export function withoutClosingComment(sql: string): string {
  if (!/--|\/\*/.test(sql)) return sql
  let last = 0
  for (const { text, end } of tokens(sql)) if (text !== ';') last = end
  return sql.slice(0, last)
}
