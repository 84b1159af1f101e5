// Values as text, the way Node's `util.inspect` writes them when it never wraps a line.
import type { InspectOptions } from '../../core/host.js'
import { countOf, isError, sourceOf, tagOf, textFormOf } from '../../core/values.js'
import { types } from './types.js'

const CUSTOM = Symbol.for('nodejs.util.inspect.custom')
const NAME = /^[a-zA-Z_]\w*$/
const INDEX = /^(?:0|[1-9]\d*)$/
const ESCAPES: Record<string, string> = { '\b': 'b', '\t': 't', '\n': 'n', '\f': 'f', '\r': 'r' }

/** A value as text. */
export function inspect(value: unknown, options: InspectOptions): string {
  return new Inspector(options).print(value)
}

/** Text in the first kind of quotes that it does not contain. */
function quote(text: string): string {
  const mark =
    ["'", '"', '`'].find((one) => !text.includes(one === '`' && text.includes('${') ? '' : one)) ?? "'"
  const escaped = text.replace(/[\p{Cc}\p{Cs}\\']/gu, (char) => {
    if (char === '\\' || char === "'") return char === "'" && mark !== "'" ? char : `\\${char}`
    const code = char.charCodeAt(0).toString(16)
    return `\\${ESCAPES[char] ?? (code.length > 2 ? `u${code}` : `x${code.toUpperCase().padStart(2, '0')}`)}`
  })
  return mark + escaped + mark
}

/** The name of the nearest class that has one. It is unset for an object without a prototype. */
function classOf(value: object): string | undefined {
  for (let link = Object.getPrototypeOf(value); link; link = Object.getPrototypeOf(link)) {
    const name = Object.getOwnPropertyDescriptor(link, 'constructor')?.value?.name
    if (typeof name === 'string' && name !== '') return name
  }
  return undefined
}

/** What stands before an object's braces: its class, its size, and its tag if that says more. */
function labelOf(value: object, size = ''): string {
  const name = classOf(value)
  const tag = Reflect.get(value, Symbol.toStringTag)
  const extra = typeof tag === 'string' && tag !== '' && tag !== name ? ` [${tag}]` : ''
  return (name === undefined ? `[Object${size}: null prototype]` : name + size) + extra
}

function printFunction(fn: { name?: unknown }): string {
  const name = typeof fn.name === 'string' ? fn.name : ''
  if (!/^class\b/.test(sourceOf(fn))) return `[${tagOf(fn)}${name ? `: ${name}` : ' (anonymous)'}]`
  const parent = Object.getPrototypeOf(fn)?.name
  return `[class ${name || '(anonymous)'}${parent ? ` extends ${parent}` : ''}]`
}

function printError(error: Error): string {
  const own = classOf(error) ?? ''
  const name = error.name === 'Error' && own.endsWith('Error') ? own : error.name
  return error.message === '' ? `${name}` : `${name}: ${error.message}`
}

/** An object without its own properties: the text before its braces, and what is in them. */
interface Shape {
  label: string
  items?: string[]
  isList?: boolean
  /** Whether the label says it all, so that empty braces are left out. */
  standsAlone?: boolean
}

class Inspector {
  /** The objects that the one being printed is inside. */
  private readonly path: object[] = []
  /** The objects that contain themselves, with their numbers. */
  private readonly circular = new Map<object, number>()

  constructor(private readonly options: InspectOptions) {}

  print(value: unknown): string {
    if (typeof value === 'string') return this.printString(value)
    if (typeof value === 'bigint') return `${value}n`
    if (Object(value) !== value) return Object.is(value, -0) ? '-0' : String(value)
    const object = value as object
    if (this.path.includes(object)) {
      if (!this.circular.has(object)) this.circular.set(object, this.circular.size + 1)
      return `[Circular *${this.circular.get(object)}]`
    }
    const own = this.ownForm(object)
    if (own !== object) return typeof own === 'string' ? own : this.print(own)
    this.path.push(object)
    const text = this.printObject(object)
    this.path.pop()
    return this.circular.has(object) ? `<ref *${this.circular.get(object)}> ${text}` : text
  }

  private printString(text: string): string {
    const rest = text.length - (this.options.maxStringLength ?? text.length)
    return rest > 0 ? `${quote(text.slice(0, -rest))}... ${countOf(rest, 'more character')}` : quote(text)
  }

  /** What a value wants to be shown as, or else the value. */
  private ownForm(value: object): unknown {
    const { customInspect, depth } = this.options
    const custom = customInspect && Reflect.get(value, CUSTOM)
    if (typeof custom !== 'function' || value.constructor?.prototype === value)
      return textFormOf(value) ?? value
    const options = { ...this.options, stylize: (text: string) => text }
    return custom.call(value, depth - this.path.length, options, (inner: unknown) => this.print(inner))
  }

  private printObject(value: object): string {
    const isTooDeep = this.path.length > this.options.depth + 1
    const { label, items = [], isList, standsAlone } = this.shapeOf(value, isTooDeep)
    const keys = this.keysOf(value, isList === true || value instanceof String)
    const [open, close] = isList ? '[]' : '{}'
    const start = label === '' ? open : `${label} ${open}`
    if (items.length + keys.length === 0) return standsAlone ? label : `${start}${close}`
    if (isTooDeep) return `[${classOf(value) ?? 'Object: null prototype'}]`
    const properties = keys.map((key) => this.printProperty(value, key))
    if (this.options.sorted) properties.sort()
    const parts = [...items, ...properties]
    if (this.options.compact) return `${start} ${parts.join(', ')} ${close}`
    return `${start}\n${parts.join(',\n').replace(/^/gm, '  ')}\n${close}`
  }

  /** Of an object that is too deep, only whether it has items counts, and they are not looked into. */
  private shapeOf(value: object, isTooDeep: boolean): Shape {
    const show = (item: unknown): string => (isTooDeep ? '' : this.print(item))
    const alone = (label: string): Shape => ({ label, standsAlone: true })
    if (Array.isArray(value) || types.isTypedArray(value) || types.isArgumentsObject(value)) {
      const list = value as unknown[]
      const usual = types.isArgumentsObject(value) ? '[Arguments]' : classOf(value) === 'Array' && ''
      const label = usual === false ? labelOf(value, `(${list.length})`) : usual
      return { label, items: this.listItems(list, show), isList: true }
    }
    if (types.isMap(value) || types.isSet(value)) {
      const all = types.isMap(value)
        ? this.limited([...value], ([key, item]) => `${show(key)} => ${show(item)}`)
        : this.limited([...value], show)
      return { label: labelOf(value, `(${value.size})`), items: this.options.sorted ? all.sort() : all }
    }
    if (typeof value === 'function') return alone(printFunction(value))
    if (isError(value)) return alone(printError(value))
    if (types.isDate(value)) return alone((value as Date).toJSON() ?? 'Invalid Date')
    if (types.isRegExp(value)) return alone(String(value))
    if (types.isBoxedPrimitive(value)) return alone(`[${tagOf(value)}: ${this.print(value.valueOf())}]`)
    if (value === globalThis) return alone('[Window]')
    const label = labelOf(value)
    return { label: label === 'Object' ? '' : label, items: this.hiddenContents(value, show) }
  }

  /** What the platform's objects keep apart from their properties. */
  private hiddenContents(value: object, show: (item: unknown) => string): string[] {
    const tag = tagOf(value)
    if (types.isAnyArrayBuffer(value) || types.isDataView(value)) {
      const { buffer = value, byteOffset, byteLength } = value as DataView
      const bytes = Array.from(new Uint8Array(buffer as ArrayBuffer, byteOffset, byteLength))
      const digits = this.limited(bytes, (byte) => byte.toString(16).padStart(2, '0'))
      return [`[Uint8Contents]: <${digits.join(' ')}>`, `byteLength: ${byteLength}`]
    }
    if (tag === 'URL') return [`href: ${show(String(value))}`]
    if (/^(?:URLSearchParams|Headers|FormData)$/.test(tag))
      return this.limited([...(value as Map<unknown, unknown>)], (pair) => pair.map(show).join(' => '))
    if (tag === 'Promise') return ['<unknown>']
    return /^Weak(?:Map|Set)$/.test(tag) ? ['<items unknown>'] : []
  }

  private listItems(list: unknown[], show: (item: unknown) => string): string[] {
    const items: string[] = []
    let index = 0
    while (index < list.length && items.length < (this.options.maxArrayLength ?? list.length)) {
      const start = index
      while (index < list.length && !(index in list)) index++
      items.push(index > start ? `<${countOf(index - start, 'empty item')}>` : show(list[index++]))
    }
    return index < list.length ? [...items, `... ${countOf(list.length - index, 'more item')}`] : items
  }

  private limited<Item>(all: Item[], show: (item: Item) => string): string[] {
    return this.listItems(all, show as (item: unknown) => string)
  }

  private keysOf(value: object, hasIndexes: boolean): (string | symbol)[] {
    if (value === globalThis || types.isTypedArray(value)) return []
    const isShown = (key: string | symbol): boolean =>
      Object.prototype.propertyIsEnumerable.call(value, key)
        ? !(hasIndexes && typeof key === 'string' && INDEX.test(key))
        : isError(value) && (key === 'cause' || key === 'errors')
    return Reflect.ownKeys(value).filter(isShown)
  }

  private printProperty(owner: object, key: string | symbol): string {
    const { value, get, set, enumerable } = Object.getOwnPropertyDescriptor(owner, key) ?? {}
    const name =
      typeof key === 'symbol' || !enumerable ? `[${String(key)}]` : NAME.test(key) ? key : quote(key)
    if (!get) return `${name}: ${set ? '[Setter]' : this.print(value)}`
    const kind = set ? 'Getter/Setter' : 'Getter'
    let got: unknown
    try {
      got = get.call(owner)
    } catch (error) {
      return `${name}: [${kind}: <Inspection threw (${Object(error).message})>]`
    }
    return `${name}: [${kind}${Object(got) === got ? `] ${this.print(got)}` : `: ${this.print(got)}]`}`
  }
}
