// Mends what happy-dom's events do unlike a browser's.
import { isTurnedOff } from '../../helpers/tree.js'
import { happy, type Inner, key, outerOf, unexported } from '../happy-dom.js'
import { patch } from '../patch.js'
import { evaluate } from '../scripts/evaluate.js'
import { startOf, type Visit, visitOf } from '../visit.js'

type Handler = (this: unknown, ...args: unknown[]) => unknown

interface Handlers {
  get(name: string): unknown
  set(name: string, handler: unknown): void
}

const WINDOW_HANDLER =
  /^on(?:load|(?:before)?unload|error|hashchange|message|o(?:ff|n)line|page(?:hide|show)|popstate|resize|storage)$/
const SCOPES = '(function () { with (this[0]) with (this[1]) with (this[2]) return function (event) {'
const UNSCOPABLE = [
  'after',
  'append',
  'before',
  'prepend',
  'remove',
  'replaceChildren',
  'replaceWith',
  'slot',
]

/** For each click on its way up, the first link, button or label that it has passed. */
const activated = new WeakMap<object, Inner>()
let current: unknown

/** `window.event`. */
export function currentEvent(): unknown {
  return current
}

/** Compiles an attribute such as `onclick`, which sees the element, its form and the document as scopes. */
function compileHandler(visit: Visit, element: Inner, name: string, code: string): Handler {
  const tag = visit.offsets.get(element)
  const attribute = new RegExp(`\\s${name.replace(/\W/g, '.')}\\s*=\\s*["']?`, 'gi')
  attribute.lastIndex = tag ?? 0
  const place =
    tag !== undefined && attribute.test(visit.source.html)
      ? visit.placeAt(attribute.lastIndex)
      : startOf(`${name} attribute`)
  const columnOffset = place.columnOffset - SCOPES.length
  const make = evaluate(element[key.window], `${SCOPES}${code}\n}})`, { ...place, columnOffset }) as Handler
  return make.call([element.ownerDocument, element.form ?? {}, element]) as Handler
}

/** The handler that was assigned, or else that of the attribute, which is compiled at its first call. */
function handlerOf(visit: Visit, target: Inner, name: string): unknown {
  const handlers: Map<string, unknown> = target[key.propertyEventListeners]
  if (handlers.has(name)) return handlers.get(name)
  const code = visit.runsScripts ? target.getAttribute?.(name) : undefined
  if (!code) return null
  let compiled: Handler | undefined
  function handler(this: unknown, ...args: unknown[]): unknown {
    compiled ??= compileHandler(visit, outerOf(target), name, code)
    return compiled.apply(this, args)
  }
  handlers.set(name, handler)
  return handler
}

/** Makes `<body onload>` and its like the window's handlers. */
export function adoptBodyHandlers(visit: Visit): void {
  const { body } = visit.window.document
  for (const name of body.getAttributeNames()) {
    if (!WINDOW_HANDLER.test(name)) continue
    visit.window[name] = handlerOf(visit, body, name)
    body[key.propertyEventListeners].set(name, null)
  }
}

/** Where a target keeps its handler of this name: in happy-dom's map, or as `FileReader` does in a property. */
function handlersOf(visit: Visit, target: Inner, name: string): Handlers {
  const map: Handlers | undefined = target[key.propertyEventListeners]
  if (map && handlerOf(visit, target, name)) return map
  return {
    get: () => Object.getOwnPropertyDescriptor(target, name)?.value,
    set: (_, handler) => Reflect.set(target, name, handler),
  }
}

/** Calls the listeners of one target. Its `on…` handler gets the target as `this`, and can return `false`. */
function callListeners(visit: Visit, target: Inner, event: Inner, proceed: () => boolean): boolean {
  if (event.eventPhase === event.CAPTURING_PHASE) return proceed()
  const name = `on${event.type.toLowerCase()}`
  const self = outerOf(target)
  const handlers = handlersOf(visit, target, name)
  const handler = handlers.get(name)
  if (typeof handler !== 'function') return proceed()
  const isWindowError = name === 'onerror' && target === target[key.window]
  const call = (): unknown => {
    const args = isWindowError
      ? [event.message, event.filename, event.lineno, event.colno, event.error]
      : [event]
    const result = handler.apply(self, args)
    if (result === isWindowError) event.preventDefault()
    return result
  }
  handlers.set(name, call)
  try {
    return proceed()
  } finally {
    if (handlers.get(name) === call) handlers.set(name, handler)
  }
}

/** What a click on something inside a link, a button or a label does, once no listener has prevented it. */
function activate(element: Inner): void {
  if (element.localName === 'a') {
    if (element.href) element[key.window].open(element.href, element.target || '_self')
  } else if (element.localName === 'label') {
    element.control?.focus()
    element.control?.click()
  } else if (element.isConnected && !isTurnedOff(element)) {
    if (element.type === 'submit') element.form?.requestSubmit(element)
    if (element.type === 'reset') element.form?.reset()
  }
}

patch(
  unexported.ElementEventAttributeUtility,
  { getEventListener: (element: Inner, name: string) => handlerOf(visitOf(element), element, name) },
  (_, element) => element[key.window],
)

patch(happy.EventTarget.prototype, {
  // happy-dom calls this once for the event, and then again for each target on its path.
  dispatchEvent(event: Inner): boolean {
    const proceed = (): boolean => super.dispatchEvent(event)
    if (!(event instanceof happy.Event)) return proceed()
    if (event[key.dispatching]) return callListeners(visitOf(this), this, event, proceed)
    const outer = current
    current = event
    try {
      const allowed = proceed()
      if (allowed && activated.has(event)) activate(activated.get(event))
      return allowed
    } finally {
      current = outer
    }
  },
})

// happy-dom follows a link before the listeners above it can object, and ignores a click inside a button.
for (const { prototype } of [happy.HTMLAnchorElement, happy.HTMLButtonElement]) {
  patch(prototype, {
    dispatchEvent(event: Inner): boolean {
      const isClick = event instanceof happy.MouseEvent && event.type === 'click'
      if (!isClick || event.eventPhase !== event.BUBBLING_PHASE) return super.dispatchEvent(event)
      if (!activated.has(event)) activated.set(event, this)
      return happy.HTMLElement.prototype.dispatchEvent.call(this, event)
    },
  })
}

// happy-dom clicks a label's field before the listeners above can object, and also for a click on a link in it.
patch(happy.HTMLLabelElement.prototype, {
  dispatchEvent(event: Inner): boolean {
    const isClick = event instanceof happy.MouseEvent && event.type === 'click'
    if (isClick && event.eventPhase >= event.AT_TARGET && !activated.has(event)) {
      const used = event.target.closest?.('a[href], button, input, select, textarea')
      if (!used || !this.contains(used)) activated.set(event, this)
    }
    return happy.HTMLElement.prototype.dispatchEvent.call(this, event)
  },
})

// With these, `onclick="remove(this)"` calls the page's function and not the element's method.
for (const { prototype } of [happy.Element, happy.Document])
  prototype[Symbol.unscopables] ??= Object.fromEntries(UNSCOPABLE.map((name) => [name, true]))
