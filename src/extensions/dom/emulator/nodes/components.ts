// Mends happy-dom's web components. Here every element of a page is parsed before its class is
// defined, so much depends on how an element is upgraded.
import { isThenable } from '../../../../core/values.js'
import { selfAndAncestors } from '../../helpers/tree.js'
import { happy, type Inner, key, outerOf } from '../happy-dom.js'
import { patch } from '../patch.js'

/** The elements that have their class, but have not yet heard of the attributes that they came with. */
const upgrading = new WeakSet<object>()

/** Gives a window's custom elements the reactions that they get in a browser. */
export function mendCustomElements(window: Inner): void {
  const { customElements: registry } = window
  const { define } = registry
  registry.define = (name: string, ...rest: unknown[]): void => {
    // happy-dom would upgrade the last element first.
    registry[key.callbacks].get(name)?.reverse()
    define.call(registry, name, ...rest)
  }

  const reactions = window[key.customElementReactionStack]
  const { enqueueReaction } = reactions
  const connect = (element: Inner, { observedAttributes, lifecycleCallbacks: callbacks }: Inner): void => {
    for (const { name, value } of upgrading.delete(element) ? [...element.attributes] : [])
      if (observedAttributes.has(name)) callbacks.attributeChangedCallback?.call(element, name, null, value)
    const result = callbacks.connectedCallback?.call(element)
    // happy-dom would swallow a rejection.
    if (isThenable(result)) result.then(undefined, window.reportError)
  }
  reactions.enqueueReaction = (element: Inner, callback: string, args: unknown): void => {
    const definition = callback === 'connectedCallback' && registry[key.registry]?.get(element.localName)
    if (definition && element instanceof definition.elementClass && element.ownerDocument === window.document)
      connect(element, definition)
    else enqueueReaction.call(reactions, element, callback, args)
  }
}

patch(happy.HTMLElement.prototype, {
  [key.onCustomElementConnected](): void {
    upgrading.add(this)
    super[key.onCustomElementConnected]()
  },
  // An upgrade would list the element a second time, and make its global a collection.
  [key.addIdentifierToWindow](id: string): void {
    if (this.ownerDocument.getElementById(id) !== outerOf(this)) super[key.addIdentifierToWindow](id)
  },
})

patch(
  happy.Event.prototype,
  {
    // A listener outside a shadow root sees the host as the target.
    get target() {
      let target = this[key.target]
      const listener = this[key.currentTarget]
      if (!listener) return target
      for (let root = target.getRootNode?.(); root instanceof happy.ShadowRoot; root = target.getRootNode()) {
        if (selfAndAncestors(listener).includes(root)) break
        target = root.host
      }
      return target
    },
  },
  (event) => event[key.target]?.[key.window],
)
