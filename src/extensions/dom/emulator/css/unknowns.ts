// Finds out whether a style of an element depends on something that only a browser can judge.

import type { OpenStyle } from '../../css/open-style.js'
import { partsOf } from '../../css/syntax.js'
import { ELEMENT } from '../../helpers/markup.js'
import { selfAndAncestors } from '../../helpers/tree.js'
import type { Inner } from '../happy-dom.js'
import { type Applied, cascadeOf, dropStaleStyles, rulesIn } from './cascade.js'

const elementsFrom = (element: Inner): Inner[] =>
  selfAndAncestors(element).filter(({ nodeType }) => nodeType === ELEMENT)

/** The declarations of a property that may win: the strongest that certainly applies, and all that would beat it. */
function contenders(element: Inner, property: string): Applied[] {
  const all = cascadeOf(element).filter((declaration) => declaration.property === property)
  const sure = all.findLastIndex(({ unknown }) => unknown === undefined)
  return all.slice(Math.max(sure, 0))
}

/** What keeps a value from being known, if anything does. `seen` has the variables that lead here. */
function unknownIn(value: string, element: Inner, seen: string[] = []): string | undefined {
  if (value === 'revert-layer') return value
  for (const { children, value: name } of partsOf(value)) {
    if (children && name !== 'var') return `${name}()`
    const variable = children?.find((part) => part.value.startsWith('--'))?.value
    if (variable === undefined || seen.includes(variable)) continue
    for (const declaration of elementsFrom(element).flatMap((outer) => contenders(outer, variable))) {
      const unknown = declaration.unknown ?? unknownIn(declaration.value, element, [...seen, variable])
      if (unknown) return unknown
    }
  }
  return undefined
}

/** The values that an element keeps when its animations have ended, if they say so. None ever runs here. */
function afterAnimations(element: Inner, property: string): string[] {
  const words = ['animation', 'animation-name', 'animation-fill-mode']
    .flatMap((name) => contenders(element, name))
    .flatMap(({ value }) => partsOf(value).map((part) => part.value))
  if (!words.includes('forwards') && !words.includes('both')) return []
  const end = words.includes('reverse') ? /^(?:0%|from)$/ : /^(?:100%|to)$/
  return words
    .flatMap((word) => rulesIn(element.getRootNode()).animations.get(word)?.cssRules ?? [])
    .filter(({ keyText }) => keyText.split(/\s*,\s*/).some((step: string) => end.test(step)))
    .flatMap(({ style }) => style.getPropertyValue(property) || [])
}

/** The values that a property of an element may have, where happy-dom cannot tell which. */
export function unknownStyleOf(element: Inner, property: string): OpenStyle | undefined {
  dropStaleStyles(element)
  const declarations = contenders(element, property)
  const values: OpenStyle['values'] = []
  let cause: string | undefined
  for (const { value, unknown } of declarations) {
    const unknownValue = unknownIn(value, element)
    cause = unknown ?? unknownValue ?? cause
    values.push(unknownValue || value.includes('(') ? undefined : value.toLowerCase())
  }
  const animated = afterAnimations(element, property)
  if (animated.length > 0) cause = 'an animation'
  const mayBeUnset = declarations.every(({ unknown }) => unknown) || values.includes('inherit')
  const [, parent] = elementsFrom(element)
  const inherited =
    mayBeUnset && property === 'visibility' && parent ? unknownStyleOf(parent, property) : undefined
  cause ??= inherited?.cause
  if (cause === undefined) return undefined
  return { cause, values: [...values, ...animated, ...(mayBeUnset ? (inherited?.values ?? ['']) : [])] }
}
