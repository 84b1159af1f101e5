// Adds the pseudo-classes for the state of forms, and refuses those that do not exist. happy-dom matches nothing
// for either, so that a check for "no invalid field" would always pass.

import { isTextField } from '../helpers/editing.js'
import { focusedIn } from '../helpers/reach.js'
import { isTurnedOff, lineOf } from '../helpers/tree.js'
import { isModal } from './focus.js'
import { happy, type Inner, key, unexported } from './happy-dom.js'
import { patch } from './patch.js'

const CONTROL = /^(?:button|fieldset|input|optgroup|option|select|textarea)$/
const FIELD = /^(?:input|select|textarea)$/
/** What happy-dom gives a pseudo-class when it orders style rules. */
const MATCH = { priorityWeight: 10 }

function isWritable(element: Inner): boolean {
  return isTextField(element)
    ? !element.readOnly && !isTurnedOff(element)
    : element.isContentEditable === true
}

/** Whether a field, or all fields of a form or a fieldset, are valid. Other elements are neither. */
function validityOf(element: Inner): boolean | undefined {
  if (element.localName !== 'form' && element.localName !== 'fieldset')
    return element.willValidate ? element.validity.valid : undefined
  return [...element.elements].every((control: Inner) => !control.willValidate || control.validity.valid)
}

function isInRange(element: Inner): boolean | undefined {
  if (!element.willValidate || !(element.min || element.max)) return undefined
  return !element.validity.rangeUnderflow && !element.validity.rangeOverflow
}

const STATES: Record<string, (element: Inner) => unknown> = {
  checked: (element) =>
    element.localName === 'option' ? element.selected : element.matches('input') && element.checked,
  indeterminate: (element) => element.type === 'checkbox' && element.indeterminate,
  disabled: (element) => CONTROL.test(element.localName) && isTurnedOff(element),
  enabled: (element) => CONTROL.test(element.localName) && !isTurnedOff(element),
  required: (element) => FIELD.test(element.localName) && element.required,
  optional: (element) => FIELD.test(element.localName) && !element.required,
  valid: (element) => validityOf(element) === true,
  invalid: (element) => validityOf(element) === false,
  'in-range': (element) => isInRange(element) === true,
  'out-of-range': (element) => isInRange(element) === false,
  'read-write': isWritable,
  'read-only': (element) => !isWritable(element),
  'placeholder-shown': (element) =>
    isTextField(element) && element.hasAttribute('placeholder') && !element.value,
  'focus-within'(element) {
    const focused = focusedIn(element.ownerDocument)
    return focused && focused !== element.ownerDocument.body && lineOf(focused).includes(element)
  },
  link: (element) => element.matches('a[href], area[href]'),
  'any-link': (element) => element.matches('a[href], area[href]'),
  defined: (element) =>
    !element.localName.includes('-') || element[key.window].customElements.get(element.localName),
  empty: (element) => element.childElementCount === 0 && element.textContent === '',
  open: (element) => element.matches('details[open], dialog[open]'),
  modal: isModal,
}

/** The other pseudo-classes that browsers know. Those of vendors start with a hyphen. */
const OTHERS =
  `active active-view-transition active-view-transition-type after autofill before buffering current default
  dir first-child first-letter first-line first-of-type focus focus-visible fullscreen future has has-slotted host
  host-context hover is lang last-child last-of-type muted not nth-child nth-last-child nth-last-of-type nth-of-type
  only-child only-of-type past paused picture-in-picture playing popover-open root scope seeking stalled state target
  target-current user-invalid user-valid visited volume-locked where`.split(/\s+/)

/** Finds the names of pseudo-classes, and steps over escapes, quoted text and pseudo-elements. */
const PSEUDO_CLASS = /\\.|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|\[[^\]"']*\]|::[\w-]+|:([a-z][\w-]*)/gi

patch(
  unexported.SelectorItem.prototype,
  {
    matchPseudoItem(
      scope: Inner,
      element: Inner,
      siblings: unknown,
      pseudo: Inner,
      lenient: boolean,
    ): unknown {
      if (!Object.hasOwn(STATES, pseudo.name))
        return super.matchPseudoItem(scope, element, siblings, pseudo, lenient)
      return STATES[pseudo.name]?.(element) ? MATCH : null
    },
  },
  (_, _scope, element) => element[key.window],
)

patch(
  unexported.SelectorParser.prototype,
  {
    // jQuery counts on this error, after which it looks for `:first` or `:visible` itself.
    getSelectorGroups(selector: string): unknown {
      const isChecked = !this.ignoreErrors && selector.includes(':')
      for (const [, name] of isChecked ? selector.matchAll(PSEUDO_CLASS) : []) {
        if (name === undefined || name.toLowerCase() in STATES || OTHERS.includes(name.toLowerCase()))
          continue
        const message = `'${selector}' is not a valid selector: there is no pseudo-class :${name}`
        throw new this.window.DOMException(message, 'SyntaxError')
      }
      return super.getSelectorGroups(selector)
    },
  },
  (parser) => parser.window,
)

// When a node changes, happy-dom drops only the cached matches and styles that it knows to depend on it. It misses
// those of `:invalid`, of `:has()` and even of `.open p`, so all of them are dropped.
patch(happy.Node.prototype, {
  [key.clearCache](): void {
    super[key.clearCache]()
    if (!this.isConnected) return
    if (this.ownerDocument) this.ownerDocument[key.clearCache]()
    else this[key.clearComputedStyleCache]?.()
  },
})
