// Declarative shadow roots: `<template shadowrootmode="open">`, which happy-dom leaves a template.
import { happy, type Inner, key } from '../happy-dom.js'
import { patch, supply } from '../patch.js'

/** The elements that can have a shadow root. A name with a hyphen is that of a custom element. */
const HOSTS = /^(?:article|aside|blockquote|body|div|footer|h[1-6]|header|main|nav|p|section|span)$|-/

/** The shadow roots that were made from markup, and that no script has asked for since. */
const declared = new WeakSet<object>()

/** Makes each template below `root` that asks for it the shadow root of its parent. */
export function attachDeclaredRoots(root: Inner): void {
  for (const template of root.querySelectorAll(
    'template:is([shadowrootmode=open i], [shadowrootmode=closed i])',
  )) {
    const host = template.parentElement
    if (!host || host === root || host[key.shadowRoot] || !HOSTS.test(host.localName)) continue
    const [clonable, delegatesFocus, serializable] = ['clonable', 'delegatesfocus', 'serializable'].map(
      (name) => template.hasAttribute(`shadowroot${name}`),
    )
    const mode = template.getAttribute('shadowrootmode').toLowerCase()
    const shadowRoot = host.attachShadow({ mode, clonable, delegatesFocus, serializable })
    declared.add(shadowRoot)
    template.remove()
    attachDeclaredRoots(template.content)
    shadowRoot.append(template.content)
  }
}

/** Parses markup in a template first, so that its custom elements find their shadow roots when they are made. */
function setHtml(target: Inner, html: unknown): void {
  const template = target.ownerDocument.createElement('template')
  template.innerHTML = html
  attachDeclaredRoots(template.content)
  ;(target.localName === 'template' ? target.content : target).replaceChildren(template.content)
}

patch(happy.Element.prototype, {
  attachShadow(init?: ShadowRootInit): unknown {
    const shadowRoot = this[key.shadowRoot]
    // A component that attaches its root gets the declared one, emptied.
    if (shadowRoot && shadowRoot.mode === init?.mode && declared.delete(shadowRoot)) {
      shadowRoot.replaceChildren()
      return shadowRoot
    }
    // happy-dom looks for this option under a misspelt name.
    return super.attachShadow(init && { ...init, delegateFocus: init.delegatesFocus })
  },
})

const SET_HTML = {
  setHTMLUnsafe(html: unknown): void {
    setHtml(this, html)
  },
}
supply(happy.Element.prototype, SET_HTML)
patch(happy.ShadowRoot.prototype, { ...SET_HTML })
