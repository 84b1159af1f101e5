// Compiles selectors with css-select. That library also takes jQuery's selectors and knows no shadow roots, so each
// selector is first checked against what a browser takes, and its pseudo-classes are replaced with tests of our own.
import { compile, type Options } from 'css-select'
import {
  type AttributeSelector,
  isTraversal,
  type PseudoSelector,
  parse,
  SelectorType,
  type Selector as Token,
} from 'css-what'
import { keywordOf, type Part, partsOf, TokenType, toCss } from '../../css/syntax.js'
import { ELEMENT } from '../../helpers/markup.js'
import { selfAndAncestors } from '../../helpers/tree.js'
import { type Inner, key, outerOf } from '../happy-dom.js'
import { ABSENT_STATES, directionOf, STATES, UNKNOWN_STATES } from './states.js'

type Test = (node: Inner) => unknown

/** One selector of a list. */
export interface CompiledSelector {
  /** `scope` is what `:scope` means. With `assumeStates`, an element is in each unknown state that it could be in. */
  matches(node: Inner, scope?: Inner, assumeStates?: boolean): boolean
  specificity: number
  /** A class that every match has, by which most rules of a large sheet are ruled out quickly. */
  className: string | undefined
  /** Whether it has `:host`, which matches the shadow root in place of its host. */
  hasHost: boolean
  /** A pseudo-class in it whose state is not known. */
  unknownState: string | undefined
  /** The pseudo-element that ends it. `matches` is about the element that this belongs to. */
  pseudoElement: { name: string; data: string | null } | undefined
}

const [TAG, CLASS, ID] = [1, 1e3, 1e6]
const LEFT_TO_LIBRARY = /^(?:(?:first|last|only|nth|nth-last)-(?:child|of-type)|lang)$/
const PSEUDO_ELEMENTS =
  `after backdrop before checkmark column cue details-content file-selector-button first-letter first-line grammar-error
  highlight marker part picker picker-icon placeholder scroll-button scroll-marker scroll-marker-group search-text
  selection slotted spelling-error target-text view-transition view-transition-group view-transition-image-pair
  view-transition-new view-transition-old`.split(/\s+/)
const MOST_CACHED = 10_000

const cache = new Map<string, CompiledSelector[]>()

function attributeOf(node: Inner, name: string): string | undefined {
  if (node.nodeType !== ELEMENT) return undefined
  const value = node.getAttribute(name)
  if (value !== null || node.namespaceURI === 'http://www.w3.org/1999/xhtml') return value ?? undefined
  // The library gives names in lower case, which those of SVG are not.
  return (
    node.getAttribute(node.getAttributeNames().find((own: string) => own.toLowerCase() === name) ?? name) ??
    undefined
  )
}

const ADAPTER = {
  getAttributeValue: attributeOf,
  hasAttrib: (node: Inner, name: string) => attributeOf(node, name) !== undefined,
  getName: (node: Inner) => node.localName?.toLowerCase() ?? '',
  getParent: (node: Inner) => node.parentNode && outerOf(node.parentNode),
  getSiblings: (node: Inner) => node.parentNode?.[key.elementArray] ?? [node],
}

/** The elements below a node that pass a test, in the order of the document, until there are `limit` of them. */
export function descendantsOf(node: Inner, test: Test, limit = Infinity, found: Inner[] = []): Inner[] {
  for (const child of node[key.elementArray]) {
    if (found.length < limit && test(child)) found.push(child)
    if (found.length === limit) break
    descendantsOf(child, test, limit, found)
  }
  return found
}

/** Whether a browser takes this token in a selector. css-what also takes numbers, and more. */
function isAllowed({ type, raw, children }: Part, next: Part | undefined, inBrackets: boolean): boolean {
  if (type === TokenType.Ident) return true
  if (inBrackets) return type === TokenType.String || /^[\s~|^$*=]+$/.test(raw)
  if (type === TokenType.Hash) return partsOf(raw.slice(1))[0]?.type === TokenType.Ident
  return raw === '.' ? next?.type === TokenType.Ident : children !== undefined || /^[\s:,*|>+~]+$/.test(raw)
}

function checkTokens(parts: Part[], inBrackets = false): void {
  for (const [index, part] of parts.entries()) {
    if (!isAllowed(part, parts[index + 1], inBrackets)) throw new Error(`${part.raw} is out of place`)
    const isBracket = part.type === TokenType.OpenSquare
    if (isBracket || /^(?:has|not)$/.test(keywordOf(part))) checkTokens(part.children ?? [], isBracket)
  }
}

function isClass(token: Token): token is AttributeSelector {
  return token.type === SelectorType.Attribute && token.name === 'class' && token.ignoreCase === 'quirks'
}

function specificityOf(tokens: Token[]): number {
  const highest = (list: Token[][]): number => Math.max(...list.map(specificityOf))
  const ofToken = (token: Token): number => {
    if (token.type === SelectorType.Attribute)
      return token.name === 'id' && token.ignoreCase === 'quirks' ? ID : CLASS
    if (token.type === SelectorType.PseudoElement && token.name === 'slotted')
      return TAG + highest(parse(token.data ?? '*'))
    if (token.type !== SelectorType.Pseudo)
      return token.type === SelectorType.Tag || token.type === SelectorType.PseudoElement ? TAG : 0
    const { name, data } = token
    if (Array.isArray(data))
      return name === 'where' ? 0 : highest(data) + (name.startsWith('host') ? CLASS : 0)
    const [, counted] = name.startsWith('nth-') ? (data ?? '').split(/\sof\s(.*)/is) : []
    return CLASS + (counted ? highest(parse(counted)) : 0)
  }
  return tokens.reduce((sum, token) => sum + ofToken(token), 0)
}

class Compiled implements CompiledSelector {
  readonly specificity: number
  readonly className: string | undefined
  hasHost = false
  unknownState: string | undefined
  pseudoElement: CompiledSelector['pseudoElement']
  private scope: Inner
  private assumeStates = false
  private readonly test: Test
  private readonly ownTests: Test[] = []

  constructor(tokens: Token[]) {
    this.specificity = specificityOf(tokens)
    this.className = tokens.slice(tokens.findLastIndex(isTraversal) + 1).find(isClass)?.value
    const at = tokens.findIndex(({ type }) => type === SelectorType.PseudoElement)
    if (at !== -1) {
      const { name, data } = tokens[at] as Token & { name: string; data: string | null }
      if (!PSEUDO_ELEMENTS.includes(name) && !name.startsWith('-'))
        throw new Error(`there is no pseudo-element ::${name}`)
      // With more after it, such as `::part(tab):hover`, it is not about the part as it is now.
      this.pseudoElement = { name: at === tokens.length - 1 ? name : '', data }
    }
    this.test = this.compile(at === -1 ? tokens : [...tokens.slice(0, at), this.own(() => true)])
  }

  matches(node: Inner, scope?: Inner, assumeStates = false): boolean {
    this.scope = scope
    this.assumeStates = assumeStates
    const matches = Boolean(this.test(node))
    // The cache would keep the page alive.
    this.scope = undefined
    return matches
  }

  private compile(tokens: Token[]): Test {
    if (isTraversal(tokens.at(-1) as Token)) throw new Error('it ends with a combinator')
    const adapter = {
      ...ADAPTER,
      isTag: (node: Inner) => node.nodeType === ELEMENT || (this.hasHost && node.host !== undefined),
    } as unknown as NonNullable<Options<Inner, Inner>['adapter']>
    return compile([tokens.map((token, index) => this.translate(token, tokens[index - 1]))], {
      adapter,
      pseudos: { own: (node, index) => Boolean(this.ownTests[Number(index)]?.(node)) },
      relativeSelector: false,
      cacheResults: false,
    })
  }

  /** A token that stands for a test of our own. */
  private own(test: Test): Token {
    return { type: SelectorType.Pseudo, name: 'own', data: String(this.ownTests.push(test) - 1) }
  }

  private translate(token: Token, before: Token | undefined): Token {
    const isType = token.type === SelectorType.Tag || token.type === SelectorType.Universal
    if (isType && before && !isTraversal(before)) throw new Error('the name of an element must come first')
    if ('namespace' in token && token.namespace === '*') return { ...token, namespace: null }
    if (token.type !== SelectorType.Pseudo || LEFT_TO_LIBRARY.test(token.name)) return token
    return token.name === 'own' && this.ownTests[Number(token.data)]
      ? token
      : this.own(this.pseudoClass(token))
  }

  private pseudoClass({ name, data }: PseudoSelector): Test {
    if (name === 'host' || name === 'host-context') {
      this.hasHost = true
      const test = Array.isArray(data) ? this.anyOf(data) : () => true
      const isFor =
        name === 'host'
          ? test
          : (host: Inner) => selfAndAncestors(host).some((node) => node.nodeType === ELEMENT && test(node))
      return (node) => node.nodeType !== ELEMENT && isFor(node.host)
    }
    if (Array.isArray(data)) {
      if (name === 'is' || name === 'where') return this.anyOf(data, true)
      if (name === 'has') return this.has(data)
      const test = this.anyOf(data)
      if (name === 'not') return (node) => !test(node)
    }
    if (name === 'scope') return (node) => node === (this.scope ?? node.ownerDocument.documentElement)
    const test = this.state(name, data)
    return (node) => node.nodeType === ELEMENT && test(node)
  }

  private state(name: string, data: unknown): Test {
    if (name === 'dir') return (element) => directionOf(element) === String(data).trim().toLowerCase()
    if (Object.hasOwn(STATES, name) && data === null) return STATES[name] as Test
    if (Object.hasOwn(UNKNOWN_STATES, name)) {
      this.unknownState = `:${name}`
      return (element) => this.assumeStates && UNKNOWN_STATES[name]?.(element)
    }
    // Those of vendors start with a hyphen.
    if (ABSENT_STATES.includes(name) || name.startsWith('-')) return () => false
    // jQuery counts on this error, after which it looks for `:first` or `:visible` itself.
    throw new Error(`there is no pseudo-class :${name}`)
  }

  /** A list that `forgives` leaves out the selectors that are not valid. */
  private anyOf(list: Token[][], forgives = false): Test {
    const tests = list.flatMap((tokens) => {
      try {
        return this.compile(tokens)
      } catch (error) {
        if (forgives) return []
        throw error
      }
    })
    return (node) => tests.some((test) => test(node))
  }

  /** The library's own `:has` lets the element itself stand in for the first step, as in `div:has(div p)`. */
  private has(list: Token[][]): Test {
    let anchor: Inner
    const searches = list.map((tokens): Test => {
      const [first] = tokens as [Token]
      const steps: Token[] = isTraversal(first) ? tokens : [{ type: SelectorType.Descendant }, ...tokens]
      const test = this.compile([this.own((node) => node === anchor), ...steps])
      const isBeside = first.type === SelectorType.Adjacent || first.type === SelectorType.Sibling
      return (node) => descendantsOf((isBeside && node.parentNode) || node, test, 1).length > 0
    })
    return (node) => {
      anchor = node
      const isFound = searches.some((search) => search(node))
      anchor = undefined
      return isFound
    }
  }
}

/** Compiles a list of selectors. It throws the reason if one is not valid. */
export function compileSelectors(text: string): CompiledSelector[] {
  let selectors = cache.get(text)
  if (!selectors) {
    const parts = partsOf(text)
    checkTokens(parts)
    selectors = parse(toCss(parts)).map((tokens) => new Compiled(tokens))
    if (selectors.length === 0) throw new Error('it is empty')
    if (cache.size === MOST_CACHED) cache.clear()
    cache.set(text, selectors)
  }
  return selectors
}
