// Mends who gets the focus. happy-dom gives it to any element, and never moves it by itself.
import { focusedIn, shownOrder, tabIndexOf, takesFocus } from '../../helpers/reach.js'
import { happy, type Inner, key, outerOf, unexported } from '../happy-dom.js'
import { patch } from '../patch.js'

/** For each open dialog, whether it is modal, and what had the focus before it. */
const shown = new WeakMap<object, { modal: boolean; opener: HTMLElement | null }>()

/** Whether an element is a dialog that `showModal` has opened. */
export function isModal(element: Inner): boolean {
  return shown.get(element)?.modal === true && element.open
}

/** Gives the focus to the first element in `root` that has `autofocus`, and says whether there was one. */
export function autofocus(root: ParentNode): boolean {
  const element = [...root.querySelectorAll('[autofocus]')].find(takesFocus)
  element?.focus()
  return element !== undefined
}

function enter(dialog: Inner, modal: boolean): void {
  const opener = focusedIn(dialog.ownerDocument)
  shown.set(dialog, { modal, opener })
  // The dialog that had the focus would count as the one on top.
  if (modal) opener?.blur()
  if (!autofocus(dialog)) (shownOrder(dialog).find(takesFocus) ?? dialog).focus()
}

patch(
  unexported.HTMLElementUtility,
  {
    focus(bare: Inner): void {
      const element: Inner = outerOf(bare)
      const { shadowRoot, localName, open } = element
      if (shadowRoot?.delegatesFocus) shownOrder(element).find(takesFocus)?.focus()
      else if (localName === 'dialog' ? open : takesFocus(element)) super.focus(element)
      else if (localName === 'label') bare.control?.focus()
    },
  },
  (_, element) => element[key.window],
)

patch(happy.HTMLElement.prototype, {
  get tabIndex() {
    return tabIndexOf(this) ?? -1
  },
})

patch(happy.ShadowRoot.prototype, {
  get activeElement() {
    try {
      return super.activeElement
    } catch {
      // happy-dom throws when the focus is in another shadow root.
      return null
    }
  },
})

patch(happy.HTMLDialogElement.prototype, {
  show(): void {
    if (this.open) return
    super.show()
    enter(this, false)
  },
  showModal(): void {
    if (this.open) return
    super.showModal()
    enter(this, true)
  },
  close(returnValue?: string): void {
    if (!this.open) return
    const opener = shown.get(this)?.opener
    shown.delete(this)
    this[key.clearCache]()
    // Before `close` is fired, whose listeners may put the focus elsewhere.
    if (this.contains(this.ownerDocument.activeElement)) focusedIn(this.ownerDocument)?.blur()
    opener?.focus()
    super.close(returnValue ?? this.returnValue)
  },
})
