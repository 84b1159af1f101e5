// For jsdom, and for a happy-dom window that is not ours: finds the rules that such a DOM may have skipped.
import { withParent } from './nesting.js'
import type { OpenStyle } from './open-style.js'
import { contentsOf, declarationsOf, partsOf, type RuleSyntax, type StyleDeclaration } from './syntax.js'

interface Skipped {
  selector: string
  declarations: StyleDeclaration[]
  /** What the DOM may not understand about it. */
  cause: string
}

const found = new WeakMap<Element, { css: string; rules: Skipped[] }>()

function skippedIn(contents: (RuleSyntax | string)[], selector?: string, cause?: string): Skipped[] {
  return contents.flatMap((item) => {
    if (typeof item === 'string')
      return selector && cause ? { selector, declarations: declarationsOf(item), cause } : []
    const { name, prelude, block = [] } = item
    if (!/^(?:|container|layer|media|scope|supports)$/.test(name)) return []
    const isKnown = selector === undefined && (name === '' || name === 'media')
    const inner = name === '' ? withParent(prelude, selector) : selector
    return skippedIn(
      contentsOf(block, false),
      inner,
      cause ?? (isKnown ? undefined : name ? `@${name}` : 'a nested rule'),
    )
  })
}

function rulesOf(sheet: Element): Skipped[] {
  const css = sheet.textContent ?? ''
  if (found.get(sheet)?.css !== css)
    found.set(sheet, { css, rules: skippedIn(contentsOf(partsOf(css), true)) })
  return found.get(sheet)?.rules ?? []
}

function matches(element: Element, selector: string): boolean {
  try {
    return element.matches(selector)
  } catch {
    return false
  }
}

/** The values that the rules of these `<style>` elements give a property, of those that the DOM may have skipped. */
export function skippedStyleOf(element: Element, property: string, sheets: Element[]): OpenStyle | undefined {
  const isFor = (declaration: StyleDeclaration): boolean => declaration.property === property
  const rules = sheets
    .flatMap(rulesOf)
    .filter(({ selector, declarations }) => declarations.some(isFor) && matches(element, selector))
  const values = rules.flatMap(({ declarations }) => declarations.filter(isFor).map(({ value }) => value))
  return rules[0] && { cause: rules[0].cause, values }
}
