import { keywordOf, type Part, splitAt, toCss } from './syntax.js'

/** What `&` stands for at the top of an `@scope`, and of a sheet. */
export const IN_SCOPE = ':where(:scope)'

/** A list of selectors with `parent` in place of each `&`, and in front of each selector that has none. */
export function withParent(parts: Part[], parent: string | undefined): string {
  const nested = splitAt(',', parts).map((selector) => {
    let hasParent = false
    const text = toCss(selector, (part) => {
      hasParent ||= part.raw === '&' || (parent === IN_SCOPE && keywordOf(part) === 'scope')
      return part.raw === '&' ? `:is(${parent ?? IN_SCOPE})` : undefined
    })
    const needsParent = parent !== undefined && (!hasParent || /^[>+~]/.test(text))
    return needsParent ? `:is(${parent}) ${text}` : text
  })
  return nested.join(', ')
}
