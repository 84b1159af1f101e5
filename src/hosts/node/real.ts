// What the library needs from Node, taken before any test can replace or mock it.
import { type Host, shared } from '../../core/host.js'

const fs: typeof import('node:fs') = require('node:fs')

const real = shared('platform', () => {
  const { readFileSync, realpathSync, openSync, readSync, writeSync, fstatSync } = fs
  const { setTimeout, clearTimeout, setImmediate }: typeof import('node:timers') = require('node:timers')
  const { process, Buffer } = globalThis
  const { nextTick, uptime } = process
  return {
    realFs: { readFileSync, realpathSync, openSync, readSync, writeSync, fstatSync },
    realTimers: {
      setTimeout,
      clearTimeout,
      setImmediate,
      nextTick,
      now: () => uptime() * 1000,
    } as Host['timers'],
    process,
    Buffer,
  }
})

/** The real ones. */
export const { realFs, realTimers, process, Buffer } = real

/** Runs a late `require`, which reads through `fs` and so must not meet a test's mocks. */
export function loadLate<Module>(load: () => Module): Module {
  const { readFileSync, realpathSync } = fs
  Object.assign(fs, { readFileSync: realFs.readFileSync, realpathSync: realFs.realpathSync })
  try {
    return load()
  } finally {
    Object.assign(fs, { readFileSync, realpathSync })
  }
}
