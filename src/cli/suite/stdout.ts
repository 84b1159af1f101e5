import { captureStdout } from '../../hosts/node/output/capture.js'

type Receiver = (chunk: string | Uint8Array) => void
type Options = { stdio?: unknown } | undefined

let receiver: Receiver | undefined
let divertsChildren = true

/** Keeps what a config or a plugin prints out of the results. It goes to `receive`, or else to stderr. */
export function divertStdout(receive: Receiver = (chunk) => process.stderr.write(chunk)): void {
  if (!receiver) {
    captureStdout((chunk) => receiver?.(chunk))
    divertChildren()
  }
  receiver = receive
}

/** A program started with `stdio: 'inherit'` would write straight into the results, so it gets stderr instead. */
function divertChildren(): void {
  const programs = require('node:child_process')
  const wrap = (owner: Record<string, () => unknown>, name: string): void => {
    owner[name] = new Proxy(owner[name] as () => unknown, {
      apply: (target, self, args) => Reflect.apply(target, self, args.map(withoutStdout)),
    })
  }
  wrap(programs.ChildProcess.prototype, 'spawn')
  for (const name of ['spawnSync', 'execSync', 'execFileSync']) wrap(programs, name)
  require('node:module').syncBuiltinESMExports?.()
}

/** Lets programs inherit stdout again, for a command that leaves the printing of the results to one of them. */
export function releaseChildren(): void {
  divertsChildren = false
}

function withoutStdout(options: Options): Options {
  const stdio = options?.stdio === 'inherit' ? ['inherit', 'inherit', 'inherit'] : options?.stdio
  if (!divertsChildren || !Array.isArray(stdio)) return options
  const isStdout = (target: unknown, index: number): boolean =>
    target === 1 || Object(target).fd === 1 || (target === 'inherit' && index === 1)
  return { ...options, stdio: stdio.map((target, index) => (isStdout(target, index) ? 2 : target)) }
}
