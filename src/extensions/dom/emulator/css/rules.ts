// Lists the style rules of a document or a shadow root, with all that the rules around each one mean for it.
import { IN_SCOPE, withParent } from '../../css/nesting.js'
import {
  declarationsOf,
  keywordOf,
  type Part,
  partsOf,
  type RuleSyntax,
  type StyleDeclaration,
  splitAt,
  TokenType,
  toCss,
  withoutSpace,
} from '../../css/syntax.js'
import { type Inner, key } from '../happy-dom.js'
import { mediaHolds, supportsHolds, type Truth } from './conditions.js'
import { importOf } from './imports.js'
import { type CompiledSelector, compileSelectors } from './selectors.js'
import { atRules, declarationsIn } from './sheets.js'

/** A cascade layer. Of two layers, that with the higher rank wins. */
class Layer {
  rank = 0
  private readonly children = new Map<unknown, Layer>()

  /** The layer with a name such as `base.forms` inside this one. Without a name, it is a new one. */
  inner(name: string): Layer {
    const [first, ...rest] = name === '' ? [Symbol()] : name.split('.')
    const child = this.children.get(first) ?? new Layer()
    this.children.set(first, child)
    return rest.length > 0 ? child.inner(rest.join('.')) : child
  }

  /** Numbers the layers from `next` on, each after those inside it. Returns the number that follows. */
  number(next = 0): number {
    this.rank = [...this.children.values()].reduce((free, child) => child.number(free), next)
    return this.rank + 1
  }
}

/** An `@scope`. Its roots are the elements that match `start`, or else just `owner`. */
export interface StyleScope {
  start: CompiledSelector[] | undefined
  owner: Inner
  end: CompiledSelector[]
}

/** What the rules around a rule mean for it. */
interface Surroundings {
  layer: Layer
  scopes: StyleScope[]
  /** A condition around it that only a browser can judge. */
  unknown?: string | undefined
  /** What `&` stands for. */
  parent?: string | undefined
  sheet: Inner
  /** The element that holds the sheet. */
  holder?: Inner
}

/** A style rule, with its selectors written out. */
export interface FlatRule extends Pick<Surroundings, 'layer' | 'scopes' | 'unknown'> {
  selectors: CompiledSelector[]
  declarations(): StyleDeclaration[]
}

/** Stands for a sheet that has not come yet. */
const ANY_STYLE = 'display: var(--any); visibility: var(--any); opacity: var(--any)'

const compiled = new WeakMap<object, [text: string, selectors: CompiledSelector[]]>()

/** A browser drops a rule whose selector is not valid. */
export function validSelectors(text: string): CompiledSelector[] {
  try {
    return compileSelectors(text)
  } catch {
    return []
  }
}

/** The rules that apply in one tree, in the order in which they were written. */
export class TreeRules {
  readonly rules: FlatRule[] = []
  /** The `@keyframes` rules by their names. */
  readonly animations = new Map<string, Inner>()

  constructor(root: Inner) {
    const layer = new Layer()
    for (const holder of root.querySelectorAll(
      'style, link[rel~=stylesheet]:not([rel~=alternate], [disabled])',
    )) {
      const { sheet } = holder
      if (!sheet || sheet.disabled || holder.disabled) continue
      const media = partsOf(holder.getAttribute('media') ?? '')
      const around = this.under('media', media, { layer, scopes: [], sheet, holder })
      if (around) this.add(sheet.cssRules, around)
    }
    for (const sheet of root.adoptedStyleSheets ?? [])
      if (!sheet.disabled) this.add(sheet.cssRules, { layer, scopes: [], sheet })
    layer.number()
  }

  private add(rules: Inner[], around: Surroundings): void {
    for (const rule of rules) {
      const syntax = atRules.get(rule)
      if (syntax) this.addAtRule(rule, syntax, around)
      else this.addStyleRule(rule, around)
    }
  }

  private addStyleRule(rule: Inner, around: Surroundings): void {
    if (!compiled.has(rule)) {
      const text = rule.selectorText
        ? withParent(partsOf(rule.selectorText), around.parent)
        : (around.parent ?? '')
      compiled.set(rule, [text, validSelectors(text)])
    }
    const [parent, selectors = []] = compiled.get(rule) ?? []
    if (selectors.length === 0) return
    const { layer, scopes, unknown } = around
    this.rules.push({ layer, scopes, unknown, selectors, declarations: () => declarationsIn(rule) })
    if (rule.cssRules.length > 0) this.add(rule.cssRules, { ...around, parent })
  }

  private addAtRule(rule: Inner, { name, prelude, block }: RuleSyntax, around: Surroundings): void {
    let inside: Surroundings | undefined
    if (name === 'import') this.addImport(rule, withoutSpace(prelude).slice(1), around)
    else if (name.endsWith('keyframes')) this.animations.set(toCss(prelude), rule)
    else if (name === 'layer' && block) inside = { ...around, layer: around.layer.inner(toCss(prelude)) }
    else if (name === 'layer') for (const one of splitAt(',', prelude)) around.layer.inner(toCss(one))
    else if (name === 'scope') inside = this.inScope(withoutSpace(prelude), around)
    else if (/^(?:container|media|supports)$/.test(name)) inside = this.under(name, prelude, around)
    if (inside) this.add(rule.cssRules, inside)
  }

  /** The surroundings inside a rule with a condition, unless that certainly does not hold. */
  private under(name: string, condition: Part[], around: Surroundings): Surroundings | undefined {
    const judge = name === 'media' ? mediaHolds : name === 'supports' ? supportsHolds : undefined
    const truth: Truth = judge?.(condition, around.sheet[key.window])
    if (truth === undefined) return { ...around, unknown: `@${name} ${toCss(condition)}` }
    return truth ? around : undefined
  }

  private inScope(prelude: Part[], around: Surroundings): Surroundings {
    const to = prelude.findIndex((part) => keywordOf(part) === 'to')
    const [start, end] = [prelude[0]?.children, to === -1 ? undefined : prelude[to + 1]?.children]
    const scope: StyleScope = {
      start: start && validSelectors(withParent(start, around.parent)),
      owner: around.holder?.parentNode,
      end: end ? validSelectors(withParent(end, IN_SCOPE)) : [],
    }
    return { ...around, scopes: [...around.scopes, scope], parent: IN_SCOPE }
  }

  /** `options` is what follows the URL: a layer, a `supports()` and media queries, each if it is there. */
  private addImport(rule: Inner, options: Part[], outer: Surroundings): void {
    const take = (name: string): Part | undefined =>
      keywordOf(options[0]) === name ? options.shift() : undefined
    const [layer, supports] = [take('layer'), take('supports')]
    const supported = supports
      ? this.under('supports', [{ ...supports, type: TokenType.OpenParen, raw: '(' }], outer)
      : outer
    let around = supported && this.under('media', options, supported)
    if (!around) return
    if (layer) around = { ...around, layer: around.layer.inner(toCss(layer.children ?? [])) }
    const sheet = importOf(rule, around.sheet)
    if (sheet instanceof Promise)
      this.rules.push({
        ...around,
        unknown: 'an @import that has not come yet',
        selectors: validSelectors('*'),
        declarations: () => declarationsOf(ANY_STYLE),
      })
    else if (sheet) this.add(sheet.cssRules, { ...around, sheet })
  }
}
