// Decides which declarations apply to an element, and in what order. happy-dom then computes the values from them.

import { declarationsOf, type StyleDeclaration } from '../../css/syntax.js'
import { slotOf } from '../../helpers/reach.js'
import { happy, type Inner, key, outerOf, unexported } from '../happy-dom.js'
import { patch } from '../patch.js'
import { visitOf } from '../visit.js'
import { type FlatRule, type StyleScope, TreeRules, validSelectors } from './rules.js'
import type { CompiledSelector } from './selectors.js'

/** A declaration that applies to an element, or may. */
export interface Applied extends StyleDeclaration {
  /** What only a browser can judge, where it depends on that. */
  unknown: string | undefined
  /** Whether computed styles have it, which is in doubt only where `unknown` is set. */
  isUsed: boolean
  /** What decides between two declarations, with the strongest reason first. The higher one wins. */
  rank: number[]
}

/** A tree whose rules can reach an element, and the node that their selectors must match for that. */
interface Reach {
  root: Inner
  subject: Inner
  accepts(selector: CompiledSelector): boolean
}

/** What has been worked out for the trees and the elements of a document, since it last changed. */
const memos = new WeakMap<object, WeakMap<object, unknown>>()

/** The size of the window and the settings for which the styles of each document were worked out. */
const conditions = new WeakMap<object, string>()

/** Drops the styles of an element's document if a media query may have another answer now. */
export function dropStaleStyles(element: Inner): void {
  const document = element.ownerDocument
  const { innerWidth, innerHeight } = element[key.window]
  const { device, disableComputedStyleRendering } = visitOf(element).settings
  const now = [innerWidth, innerHeight, disableComputedStyleRendering, Object.values(device)].join()
  if (conditions.get(document) !== now) document[key.clearComputedStyleCache]()
  conditions.set(document, now)
}

function remembered<Value>(node: Inner, make: () => Value): Value {
  const document = node.ownerDocument ?? node
  const memo = memos.get(document) ?? new WeakMap()
  if (!memo.has(node)) memo.set(node, make())
  memos.set(document, memo)
  return memo.get(node) as Value
}

/** The rules of a document or a shadow root. */
export function rulesIn(root: Inner): TreeRules {
  return remembered(root, () => new TreeRules(root))
}

/** The trees that can style an element, from the outermost to the innermost. */
function reachesOf(element: Inner): Reach[] {
  const root = element.getRootNode()
  const reaches: Reach[] = [{ root, subject: element, accepts: ({ pseudoElement }) => !pseudoElement }]
  const through = (subject: Inner, name: string, fits: (data: string) => boolean): Reach => ({
    root: subject.getRootNode(),
    subject,
    accepts: ({ pseudoElement }) => pseudoElement?.name === name && fits(pseudoElement.data ?? ''),
  })
  const parts: string[] = element.getAttribute('part')?.split(/\s+/) ?? []
  if (root.host && parts.length > 0)
    reaches.unshift(
      through(root.host, 'part', (names) =>
        names
          .trim()
          .split(/\s+/)
          .every((name) => parts.includes(name)),
      ),
    )
  for (let slot = slotOf(element); slot; slot = slotOf(slot))
    reaches.push(
      through(slot, 'slotted', (inner) => validSelectors(inner).some((one) => one.matches(element))),
    )
  const shadowRoot = element[key.shadowRoot]
  if (shadowRoot)
    reaches.push({
      root: shadowRoot,
      subject: shadowRoot,
      accepts: ({ hasHost, pseudoElement }) => hasHost && !pseudoElement,
    })
  return reaches
}

/** The roots of the innermost scope that `node` is in, each with the number of steps up to it. */
function scopeRoots(node: Inner, scopes: StyleScope[]): [root: Inner, distance: number][] {
  const scope = scopes.at(-1)
  if (!scope) return [[undefined, Number.MAX_SAFE_INTEGER]]
  const line: Inner[] = []
  for (let at = node; at; at = at.parentNode) line.push(outerOf(at))
  const outerRoots = scopeRoots(node, scopes.slice(0, -1))
  return line.flatMap((root, distance): [Inner, number][] => {
    const isRoot = outerRoots.some(
      ([outer]) => scope.start?.some((one) => one.matches(root, outer)) ?? root === scope.owner,
    )
    const isCut = (): boolean =>
      line.slice(0, distance + 1).some((at) => scope.end.some((one) => one.matches(at, root)))
    return isRoot && !isCut() ? [[root, distance]] : []
  })
}

/** The declarations of a rule, once for each way in which it reaches an element. `depth` is the place of its tree. */
function applyRule(rule: FlatRule, { subject, accepts }: Reach, depth: number, applied: Applied[]): void {
  for (const [scope, distance] of scopeRoots(subject, rule.scopes)) {
    for (const selector of rule.selectors) {
      if (!accepts(selector)) continue
      const matches = selector.matches(subject, scope)
      const isOpen = selector.unknownState !== undefined && matches !== selector.matches(subject, scope, true)
      if (!matches && !isOpen) continue
      const unknown = rule.unknown ?? (isOpen ? selector.unknownState : undefined)
      // Most features that a sheet asks about are there in today's browsers.
      const isUsed = matches && (rule.unknown === undefined || /^@supports (?!not)/.test(rule.unknown))
      for (const declaration of rule.declarations()) {
        const rank = rankOf(declaration, depth, [0, rule.layer.rank, selector.specificity, -distance])
        applied.push({ ...declaration, unknown, isUsed, rank })
      }
    }
  }
}

/** `!important` turns the order of trees and of layers round. */
function rankOf(
  { important }: StyleDeclaration,
  depth: number,
  [isInline = 0, layer = 0, ...rest]: number[],
): number[] {
  const sign = important ? -1 : 1
  return [Number(important), -sign * depth, isInline, sign * layer, ...rest]
}

/** What a browser's own sheet says, and happy-dom's defaults do not. Any rule of the page overrules it. */
function builtIn(element: Inner): Applied[] {
  const hides = { property: 'display', value: 'none', important: false, rank: [-1] }
  if (element.matches('[hidden], input[type=hidden]')) return [{ ...hides, unknown: undefined, isUsed: true }]
  return element.matches('[popover]:not([open])')
    ? [{ ...hides, unknown: 'whether a popover is open', isUsed: false }]
    : []
}

function byRank(left: Applied, right: Applied): number {
  const at = left.rank.findIndex((part, index) => part !== right.rank[index])
  return at === -1 ? 0 : (left.rank[at] as number) - (right.rank[at] as number)
}

/** The declarations that apply to an element, or may, with the strongest last. */
export function cascadeOf(element: Inner): Applied[] {
  return remembered(element, () => {
    const applied = builtIn(element)
    for (const [depth, reach] of reachesOf(element).entries()) {
      const classes = new Set(reach.subject.classList)
      const mayMatch = ({ className }: CompiledSelector): boolean =>
        className === undefined || classes.has(className)
      for (const rule of rulesIn(reach.root).rules)
        if (rule.selectors.some(mayMatch)) applyRule(rule, reach, depth, applied)
      if (reach.subject !== element) continue
      for (const declaration of declarationsOf(element.getAttribute('style') ?? ''))
        applied.push({
          ...declaration,
          unknown: undefined,
          isUsed: true,
          rank: rankOf(declaration, depth, [1]),
        })
    }
    return applied.sort(byRank)
  })
}

/** An element's declarations as text, in which the last one for a property wins. */
function styleTextFor(element: Inner): string {
  // happy-dom adds the attribute once more at the end. It also lets children inherit `!important`, so that is
  // kept only where it has to overrule the attribute.
  const mark = element.hasAttribute('style') ? ' !important' : ''
  let kept: Applied[] = []
  for (const declaration of cascadeOf(element).filter(({ isUsed }) => isUsed)) {
    // happy-dom would skip these, and keep the value before them.
    if (declaration.property === 'all') kept = kept.filter(({ property }) => property.startsWith('--'))
    else if (/^(?:inherit|unset)$/.test(declaration.value))
      kept = kept.filter(({ property }) => property !== declaration.property)
    else kept.push(declaration)
  }
  return kept
    .map(({ property, value, important }) => `${property}: ${value}${important ? mark : ''};`)
    .join('')
}

patch(
  unexported.CSSComputedStyle.prototype,
  {
    getComputedStyle(): unknown {
      dropStaleStyles(this.element)
      return super.getComputedStyle()
    },
    // happy-dom calls the second of these for each sheet that the first gives, with the elements whose styles it lacks.
    getStyleSheets: () => [{}],
    parseCSSRules({ elements }: Inner): void {
      for (const entry of elements)
        entry.cssTexts = [{ cssText: styleTextFor(outerOf(entry.element)), priorityWeight: 0 }]
    },
  },
  (style) => style.element[key.window],
)

patch(happy.Document.prototype, {
  [key.clearComputedStyleCache](): void {
    memos.delete(this)
    super[key.clearComputedStyleCache]()
  },
})

// When a node changes, happy-dom drops only the styles that it knows to depend on it. It misses those of `:invalid`,
// of `:has()` and even of `.open p`, so all of them are dropped.
patch(happy.Node.prototype, {
  [key.clearCache](): void {
    super[key.clearCache]()
    if (this.isConnected) (this.ownerDocument ?? this)[key.clearComputedStyleCache]?.()
  },
})
