// The text of a snapshot as a template literal, and back.

/** A template literal whose value is `text`. A lone surrogate is escaped, since UTF-8 cannot hold one. */
export function templateOf(text: string): string {
  const escaped = text
    .replace(/[`\\]|\$\{/g, '\\$&')
    .replaceAll('\r', '\\r')
    .replace(/\p{Surrogate}/gu, (half) => `\\u${half.charCodeAt(0).toString(16)}`)
  return `\`${escaped}\``
}

/** The literal for an inline snapshot whose call is on a line that starts with `margin`. */
export function inlineTemplateOf(text: string, margin: string): string {
  if (!text.includes('\n')) return templateOf(text)
  const indentation = margin + (margin.includes('\t') ? '\t' : '  ')
  const lines = text.split('\n').map((line) => line && indentation + line)
  return templateOf(['', ...lines, margin].join('\n'))
}

/**
 * The text that an inline snapshot stands for. If it starts on a line of its own, and all its lines share the
 * indentation of the first, that indentation is no part of it.
 */
export function withoutIndentation(written: string): string {
  const [first = '', ...lines] = written.split('\n')
  const last = lines.pop() ?? ''
  const indentation = /^\s*/.exec(lines.find((line) => line.trim() !== '') ?? '')?.[0] ?? ''
  const isBlock =
    (first + last).trim() === '' && lines.every((line) => line === '' || line.startsWith(indentation))
  return (isBlock ? lines.map((line) => line.slice(indentation.length)).join('\n') : written).trim()
}
