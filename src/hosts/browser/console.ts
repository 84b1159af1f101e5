import { printStack } from '../../core/failures.js'
import { host, type InspectOptions, stringify } from '../../core/host.js'
import { framesOf } from '../../core/run.js'
import { isError } from '../../core/values.js'
import { intercept } from './real.js'

/** The methods that write to stdout on Node, and those that write to stderr. */
export const STDOUT_METHODS = ['log', 'info', 'debug', 'dir', 'table']
export const STDERR_METHODS = ['warn', 'error']

const AS_LOGGED: InspectOptions = {
  customInspect: true,
  depth: 2,
  maxArrayLength: 100,
  maxStringLength: 10_000,
  compact: true,
  sorted: false,
}

/** Sends what these methods of the console are given to `receive`, as text. */
export function captureConsole(methods: string[], receive: (text: string) => void): void {
  for (const name of methods) intercept(console, name, (_, args) => receive(format(args)))
}

function show(value: unknown): string {
  if (typeof value === 'string') return value
  try {
    const text = host.inspect(value, AS_LOGGED)
    return isError(value) ? printStack(text, framesOf(value)) : text
  } catch {
    return `[${typeof value} that cannot be printed]`
  }
}

const PLACEHOLDERS: Record<string, (value: unknown) => string> = {
  d: (value) => show(typeof value === 'bigint' ? value : Number(value)),
  i: (value) => show(Number.parseInt(show(value), 10)),
  f: (value) => show(Number.parseFloat(show(value))),
  j: (value) => stringify(value),
  // A style, which text has no use for.
  c: () => '',
}

/** The arguments of `console.log` as one text, with placeholders such as `%s` filled in. */
function format(args: unknown[]): string {
  const [first, ...rest] = args
  if (typeof first !== 'string' || rest.length === 0) return args.map(show).join(' ')
  const filled = first.replace(/%([sdifjoOc%])/g, (whole, kind: string) => {
    if (kind === '%') return kind
    return rest.length > 0 ? (PLACEHOLDERS[kind] ?? show)(rest.shift()) : whole
  })
  return [filled, ...rest].map(show).join(' ')
}
