// Mends `<select>` and `<option>`.
import { happy, type Inner, key, outerOf } from '../happy-dom.js'
import { patch, supply } from '../patch.js'

const lists = new WeakMap<object, object>()
/** The option that each select had chosen last. One that arrives already chosen takes its place. */
const choices = new WeakMap<object, unknown>()

function optionsOf(select: Inner): Inner[] {
  return [...select.querySelectorAll('option')]
}

/** Chooses the options that the markup chooses, as the reset of a form does. */
export function resetSelect(select: Inner): void {
  for (const option of optionsOf(select)) option[key.selectedness] = option.hasAttribute('selected')
  choices.delete(select)
  select[key.updateSelectedness]()
}

function resize(select: Inner, length: number): void {
  for (const option of optionsOf(select).slice(length)) option.remove()
  while (select.length < length) select.append(select.ownerDocument.createElement('option'))
}

/** `select.options`, which takes an assignment to its length or to an index. */
function writableOptions(select: Inner, options: object): object {
  return new Proxy(options, {
    set(_, name, value) {
      if (name === 'length') resize(select, Number(value))
      else if (typeof name === 'symbol' || !/^\d+$/.test(name)) return Reflect.set(options, name, value)
      else if (value === null) select.remove(Number(name))
      else {
        resize(select, Math.max(select.length, Number(name) + 1))
        optionsOf(select)[Number(name)].replaceWith(value)
      }
      return true
    },
  })
}

patch(happy.HTMLSelectElement.prototype, {
  // happy-dom calls this when an option is added, removed or chosen. A list without `multiple` keeps one choice.
  [key.updateSelectedness](chosen?: Inner): void {
    if (!this.multiple) {
      const options = optionsOf(this)
      const isUsable = (option: Inner): boolean => !option.disabled && !option.closest('optgroup[disabled]')
      const kept =
        chosen ??
        options.findLast((option) => option.selected && option !== choices.get(outerOf(this))) ??
        options.find(({ selected }) => selected) ??
        (this.size > 1 ? null : options.find(isUsable))
      for (const option of options) option[key.selectedness] = option === kept
      choices.set(outerOf(this), kept)
    }
    this[key.clearCache]()
  },
  get selectedIndex() {
    return optionsOf(this).findIndex(({ selected }) => selected)
  },
  set selectedIndex(index: number) {
    super.selectedIndex = index
    choices.set(outerOf(this), optionsOf(this)[index])
    this[key.clearCache]()
  },
  set value(value: string) {
    this.selectedIndex = optionsOf(this).findIndex((option) => option.value === String(value))
  },
  get options() {
    if (!lists.has(this)) lists.set(this, writableOptions(outerOf(this), super.options))
    return lists.get(this)
  },
  set length(length: number) {
    resize(outerOf(this), Number(length))
  },
  // happy-dom's `add` and `remove` take every option out of its group.
  add(option: Inner, before?: Inner): void {
    const next = typeof before === 'number' ? optionsOf(this)[before] : before
    if (next) next.before(option)
    else this.append(option)
  },
  remove(...index: unknown[]): void {
    if (index.length === 0) super.remove()
    else optionsOf(this)[Number(index[0])]?.remove()
  },
})

patch(happy.HTMLOptionElement.prototype, {
  get text() {
    return this.textContent.replace(/[ \t\n\f\r]+/g, ' ').replace(/^ | $/g, '')
  },
  get value() {
    return this.getAttribute('value') ?? this.text
  },
})

supply(happy.HTMLSelectElement.prototype, {
  get size() {
    return Number.parseInt(this.getAttribute('size'), 10) || 0
  },
  set size(size: number) {
    this.setAttribute('size', String(size))
  },
})

supply(happy.HTMLOptionElement.prototype, {
  get label() {
    return this.getAttribute('label') ?? this.text
  },
  set label(label: string) {
    this.setAttribute('label', label)
  },
  get defaultSelected() {
    return this.hasAttribute('selected')
  },
  set defaultSelected(selected: boolean) {
    this.toggleAttribute('selected', Boolean(selected))
  },
})
