// Fills a style sheet with its rules. happy-dom's parser goes by the braces alone: it drops `@layer` and nested rules,
// and loses the rule that follows an `@import`.

import {
  contentsOf,
  declarationsOf,
  type Part,
  partsOf,
  type RuleSyntax,
  type StyleDeclaration,
  toCss,
} from '../../css/syntax.js'
import { happy, type Inner, key, unexported } from '../happy-dom.js'
import { patch } from '../patch.js'

/** How each at-rule was written. */
export const atRules = new WeakMap<object, RuleSyntax>()
/** The `style` of each rule for which a script has asked for that, and so may have changed it. */
const opened = new WeakMap<object, CSSStyleDeclaration>()
const parsed = new WeakMap<object, StyleDeclaration[]>()

/** The declarations of a style rule as they are now. */
export function declarationsIn(rule: Inner): StyleDeclaration[] {
  const style = opened.get(rule)
  if (style) return declarationsOf(style.cssText)
  if (!parsed.has(rule)) parsed.set(rule, declarationsOf(rule[key.cssText]))
  return parsed.get(rule) as StyleDeclaration[]
}

function restyle(owner: Inner): void {
  owner[key.window].document?.[key.clearComputedStyleCache]()
}

class RuleParser {
  constructor(private readonly sheet: Inner) {}

  /** happy-dom calls this for a rule that is inserted into another. */
  parseFromString(css: string): Inner[] {
    restyle(this.sheet)
    return this.rulesOf(contentsOf(partsOf(css), true), null)
  }

  private rulesOf(contents: (RuleSyntax | string)[], parent: Inner): Inner[] {
    return contents.flatMap((item) => {
      if (typeof item !== 'string' && item.name === 'charset') return []
      // Declarations that follow a nested rule become a rule without a selector.
      const rule = typeof item === 'string' ? this.styleRule('', [item]) : this.rule(item)
      return Object.assign(rule, {
        [key.parentRule]: parent,
        [key.parentStyleSheet]: this.sheet,
        [key.cssParser]: this,
      })
    })
  }

  private styleRule(selector: string, contents: (RuleSyntax | string)[]): Inner {
    const rule = new happy.CSSStyleRule(key.illegalConstructor, this.sheet[key.window])
    rule[key.selectorText] = selector
    rule[key.cssText] = typeof contents[0] === 'string' ? contents.shift() : ''
    rule[key.cssRules] = this.rulesOf(contents, rule)
    return rule
  }

  private rule(syntax: RuleSyntax): Inner {
    const { name, prelude, block } = syntax
    const inside = (parts: Part[] = []): (RuleSyntax | string)[] => contentsOf(parts, false)
    if (name === '') return this.styleRule(toCss(prelude), inside(block))
    const head = `@${name} ${toCss(prelude)}`
    const isGroup = /^(?:container|layer|media|scope|supports)$/.test(name)
    const text = (): string => (block ? `${head} {${toCss(block)}}` : `${head};`)
    const [known] = new unexported.CSSRuleParser(this.sheet).parseFromString(isGroup ? `${head} {}` : text())
    const rule = known ?? { type: 0, cssText: text(), cssRules: [] }
    if (isGroup) for (const child of this.rulesOf(inside(block), rule)) rule.cssRules.push(child)
    atRules.set(rule, syntax)
    return rule
  }
}

patch(happy.CSSStyleSheet.prototype, {
  replaceSync(css: unknown): void {
    this.cssRules = new RuleParser(this).parseFromString(String(css))
  },
  insertRule(css: unknown, index = 0): number {
    const rules = new RuleParser(this).parseFromString(String(css))
    if (rules.length !== 1) throw new this[key.window].DOMException(`'${css}' is not one rule`, 'SyntaxError')
    // happy-dom checks the index, and makes the room.
    const at = super.insertRule('a {}', index)
    this.cssRules[at] = rules[0]
    return at
  },
  deleteRule(index: number): void {
    restyle(this)
    super.deleteRule(index)
  },
})

patch(happy.CSSStyleRule.prototype, {
  get style() {
    opened.set(this, super.style)
    restyle(this)
    return super.style
  },
})
