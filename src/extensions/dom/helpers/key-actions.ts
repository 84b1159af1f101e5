// What a browser does for a key when no listener prevents it.
import { commit, edit, isRichText, isTextField, moveCaret, selectAll, setValue } from './editing.js'
import { send, step } from './events.js'
import { isCharacter, type Stroke } from './keys.js'
import { modalOf, shownOrder, tabIndexOf, takesFocus } from './reach.js'
import { isTurnedOff, queryAll } from './tree.js'

const BUTTONS =
  'button, summary, input[type="button"], input[type="submit"], input[type="reset"], input[type="image"]'
const CARET_MOVES = { ArrowLeft: 'left', ArrowRight: 'right', Home: 'home', End: 'end' } as const

/** The action of a `keydown`. */
export function onKeyDown(target: HTMLElement, { key, modifiers }: Stroke): void {
  if (key === 'Tab') tab(target, modifiers.includes('Shift'))
  else if (key === 'Escape') cancelDialog(target.ownerDocument)
  else if (key === 'Backspace') edit(target, 'deleteContentBackward')
  else if (key === 'Delete') edit(target, 'deleteContentForward')
  else if (!isTextField(target)) {
    if (key.startsWith('Arrow')) chooseNeighbour(target as HTMLInputElement, key)
  } else if (key in CARET_MOVES) moveCaret(target, CARET_MOVES[key as keyof typeof CARET_MOVES])
  else if (key === 'a' && /^(?:Control|Meta)$/.test(modifiers.join())) selectAll(target)
  else if (target.type === 'number' && /^Arrow(?:Up|Down)$/.test(key)) nudge(target as HTMLInputElement, key)
}

/** The action of a `keypress`, which only Enter and characters have. */
export function onKeyPress(target: HTMLElement, { key }: Stroke): void {
  if (isCharacter(key)) edit(target, 'insertText', key)
  else if (target.matches(`a[href], ${BUTTONS}`)) send('click', target)
  else if (target.localName === 'input') {
    commit(target)
    submitImplicitly(target as HTMLInputElement)
  } else edit(target, isRichText(target) ? 'insertParagraph' : 'insertLineBreak', '\n')
}

/** The action of a `keyup`. */
export function onKeyUp(target: HTMLElement, { key }: Stroke): void {
  if (key === ' ' && target.matches(`${BUTTONS}, input[type="checkbox"], input[type="radio"]`))
    send('click', target)
}

/** Enter clicks the form's first submit button. A form without one is submitted only if it has one text field. */
function submitImplicitly(field: HTMLInputElement): void {
  const { form } = field
  if (!form) return
  // Not `form.elements`, which leaves out image buttons.
  const controls = queryAll(field.getRootNode() as ParentNode, 'button, input') as HTMLInputElement[]
  const own = controls.filter((control) => control.form === form)
  const button = own.find(({ type }) => type === 'submit' || type === 'image')
  if (button ? isTurnedOff(button) || !send('click', button) : own.filter(isTextField).length !== 1) return
  // A DOM submits only the forms that are in a document.
  if (!form.isConnected) submitLoose(form)
  else if (!button) step(() => form.requestSubmit())
}

/** Fires `submit` at a valid form that is in no document. */
export function submitLoose(form: HTMLFormElement): void {
  if (form.noValidate || form.checkValidity()) send('submit', form)
}

function isRadio(element: Element): element is HTMLInputElement {
  return element.localName === 'input' && (element as HTMLInputElement).type === 'radio'
}

function groupOf(radio: HTMLInputElement): HTMLInputElement[] {
  if (radio.name === '') return [radio]
  const radios = [...(radio.getRootNode() as ParentNode).querySelectorAll('input')].filter(isRadio)
  return radios.filter(({ name, form }) => name === radio.name && form === radio.form)
}

/** Tab stops once in a group of radio buttons: at the one that is on, if one is. */
function isStop(element: Element, from: Element): boolean {
  if ((tabIndexOf(element) ?? -1) < 0 || !takesFocus(element)) return false
  if (!isRadio(element)) return true
  const group = groupOf(element)
  return !group.some((radio) => radio === from || (radio.checked && radio !== element))
}

function tab(from: HTMLElement, backwards: boolean): void {
  const { ownerDocument: document } = from
  // Those with a positive `tabindex` come first.
  const rank = (element: Element): number => Math.max(tabIndexOf(element) ?? 0, 0) || Number.MAX_SAFE_INTEGER
  const order = shownOrder(document).sort((a, b) => rank(a) - rank(b))
  if (backwards) order.reverse()
  const ahead = from === document.body ? order : order.slice(order.indexOf(from) + 1)
  const next = ahead.find((element) => isStop(element, from)) as HTMLElement | undefined
  // After the last stop, the focus leaves the page.
  step(() => (next ? next.focus() : from.blur()))
  if (next?.localName === 'input' && isTextField(next)) selectAll(next)
}

function cancelDialog(document: Document): void {
  const dialog = modalOf(document)
  if (dialog && send('cancel', dialog, { bubbles: false })) step(() => dialog.close())
}

function announceChange(field: Element): void {
  for (const type of ['input', 'change']) send(type, field, { cancelable: false })
}

/** An arrow key on a radio button, a `<select>` or a slider. */
function chooseNeighbour(control: HTMLInputElement | HTMLSelectElement, key: string): void {
  const by = key === 'ArrowDown' || key === 'ArrowRight' ? 1 : -1
  if (control.type === 'range') nudge(control as HTMLInputElement, key)
  else if (control.type === 'select-one') {
    const select = control as HTMLSelectElement
    const options = [...select.options].filter((option) => option.selected || !isTurnedOff(option))
    const next = options[options.findIndex(({ selected }) => selected) + by]
    if (!next) return
    next.selected = true
    announceChange(select)
  } else if (isRadio(control)) {
    const group = groupOf(control).filter(takesFocus)
    const next = group.at((group.indexOf(control) + by) % group.length)
    if (!next || next === control) return
    step(() => next.focus())
    send('click', next)
  }
}

/** An arrow key on a number field or a slider. */
function nudge(field: HTMLInputElement, key: string): void {
  // Not `stepUp`, which happy-dom lacks for sliders.
  const size = (Number(field.step) || 1) * (key === 'ArrowUp' || key === 'ArrowRight' ? 1 : -1)
  const next = Number((Number(field.value) + size).toPrecision(15))
  const before = field.value
  if (field.readOnly || next < Number.parseFloat(field.min) || next > Number.parseFloat(field.max)) return
  setValue(field, String(next))
  if (field.value !== before) announceChange(field)
}
