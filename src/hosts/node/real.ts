// What the library needs from Node, taken before any test can replace or mock it.
import { type Host, shared } from '../../core/host.js'

const fs: typeof import('node:fs') = require('node:fs')

const path: typeof import('node:path') = require('node:path')

/** The functions that loading a module goes through, by the object that a test may put a spy on. */
const FOR_LOADING: [holder: object, names: string][] = [
  [
    fs,
    'readFileSync realpathSync statSync lstatSync existsSync readdirSync openSync closeSync mkdirSync writeFileSync renameSync rmSync',
  ],
  [path, 'resolve join dirname basename extname relative isAbsolute'],
  [globalThis, 'process'],
  [globalThis.process, 'cwd'],
  [JSON, 'parse stringify'],
]

const real = shared('platform', () => {
  const { readFileSync, realpathSync, openSync, closeSync, readSync, writeSync, fstatSync } = fs
  const { setTimeout, clearTimeout, setImmediate }: typeof import('node:timers') = require('node:timers')
  const { process, Buffer } = globalThis
  const { nextTick, uptime } = process
  return {
    realFs: { readFileSync, realpathSync, openSync, closeSync, readSync, writeSync, fstatSync },
    realTimers: {
      setTimeout,
      clearTimeout,
      setImmediate,
      nextTick,
      now: () => uptime() * 1000,
    } as Host['timers'],
    process,
    Buffer,
    forLoading: FOR_LOADING.flatMap(([holder, names]) =>
      names.split(' ').map((name) => ({
        holder: holder as Record<string, unknown>,
        name,
        original: Reflect.get(holder, name),
      })),
    ),
  }
})

/** The real ones. */
export const { realFs, realTimers, process, Buffer } = real

const late = shared('loading late', () => ({ depth: 0 }))

/** Whether the running code has been called by `loadLate`, and so is ours or a compiler's. */
export const isLoadingLate = (): boolean => late.depth > 0

/** Runs a late `require`, or other code of ours that reads modules, and so must not meet a test's spies. */
export function loadLate<Module>(load: () => Module): Module {
  if (late.depth > 0) return load()
  const spied: { holder: object; name: string; original: unknown; spy: unknown }[] = []
  for (const one of real.forLoading) {
    const spy = one.holder[one.name]
    if (spy !== one.original) spied.push({ ...one, spy })
  }
  for (const { holder, name, original } of spied) Reflect.set(holder, name, original)
  late.depth++
  try {
    return load()
  } finally {
    late.depth--
    for (const { holder, name, spy } of spied) Reflect.set(holder, name, spy)
  }
}
