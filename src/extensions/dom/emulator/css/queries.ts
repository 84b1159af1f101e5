// Finds elements with our selector engine. happy-dom's own matches nothing for many pseudo-classes, so that a check
// for "no invalid field" would always pass, and it misreads selectors within selectors.

import { happy, type Inner, key, outerOf, unexported } from '../happy-dom.js'
import { patch } from '../patch.js'
import { compileSelectors, descendantsOf } from './selectors.js'

/** The test for whether an element matches `selector`, in a query that starts at `node`. */
function testFor(selector: unknown, node: Inner): (element: Inner) => boolean {
  const scope = node instanceof happy.Element ? outerOf(node) : undefined
  try {
    const list = compileSelectors(String(selector)).filter(({ pseudoElement }) => !pseudoElement)
    return (element) => list.some((one) => one.matches(element, scope))
  } catch (error) {
    const message = `'${String(selector)}' is not a valid selector: ${(error as Error).message}`
    throw new node[key.window].DOMException(message, 'SyntaxError')
  }
}

for (const { prototype } of [happy.Element, happy.Document, happy.DocumentFragment]) {
  patch(prototype, {
    querySelector(selector: unknown): unknown {
      return descendantsOf(this, testFor(selector, this), 1)[0] ?? null
    },
    querySelectorAll(selector: unknown): unknown {
      return new unexported.NodeList(key.illegalConstructor, descendantsOf(this, testFor(selector, this)))
    },
  })
}

patch(happy.Element.prototype, {
  matches(selector: unknown): boolean {
    return testFor(selector, this)(outerOf(this))
  },
  closest(selector: unknown): unknown {
    const test = testFor(selector, this)
    let element = outerOf(this)
    while (element && !test(element)) element = element.parentElement
    return element
  },
})
