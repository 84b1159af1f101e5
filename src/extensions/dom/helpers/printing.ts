import { addTextForm, tagOf } from '../../../core/values.js'
import { isNode, markupOf } from './markup.js'

const LIST = /^(?:(?:Radio)?NodeList|HTML\w*Collection)$/
const taught = new WeakSet<object>()

/** Makes all nodes of the DOM that `node` is from show as markup in `util.inspect` and `console.log`. */
export function teachInspect(node: object): void {
  let base = Object.getPrototypeOf(node)
  if (taught.has(base) || !base || !('appendChild' in base)) return
  taught.add(base)
  while ('appendChild' in (Object.getPrototypeOf(base) ?? {})) base = Object.getPrototypeOf(base)
  Reflect.defineProperty(base, Symbol.for('nodejs.util.inspect.custom'), {
    configurable: true,
    writable: true,
    value(this: Node) {
      return textFormOf(this) ?? this
    },
  })
}

function textFormOf(value: object): string | undefined {
  try {
    if (isNode(value)) {
      // A value is looked through before it is printed, so this comes in time for nested nodes.
      teachInspect(value)
      return markupOf(value)
    }
    if (!('item' in value) || !LIST.test(tagOf(value))) return undefined
    return `[${Array.from(value as NodeList, markupOf).join(', ')}]`
  } catch {
    // A DOM's prototypes look like nodes, but throw when they are read.
    return undefined
  }
}

addTextForm(textFormOf)
