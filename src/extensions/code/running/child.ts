// What the programs for JavaScript and Prolog share. It runs in the solution's process, before the solution.
import { readFileSync, writeSync } from 'node:fs'
import { syncBuiltinESMExports } from 'node:module'
import { Server } from 'node:net'
import type { EngineReport } from './protocol.js'

// Taken now, because the solution may replace them.
const write = writeSync
const { stringify } = JSON
const toBytes = Buffer.from.bind(Buffer) as (text: string) => Uint8Array

/** Writes to the output at once, so that it counts against the running case. */
export function print(bytes: Uint8Array): void {
  for (let done = 0; done < bytes.length; ) done += write(1, bytes, done)
}

/** The error for what a solution may not do. It has the code that Node's permission model gives. */
export function denial(message: string): Error {
  return Object.assign(new Error(message), { code: 'ERR_ACCESS_DENIED' })
}

/** Denies the functions that make files, and that the permission model of some versions of Node lets through. */
export function denyOtherWrites(): void {
  const deny = (name: string) => (): never => {
    throw denial(`a solution cannot use ${name}, which writes files`)
  }
  const v8 = require('node:v8')
  for (const name of ['setFlagsFromString', 'setHeapSnapshotNearHeapLimit']) v8[name] = deny(`v8.${name}`)
  require('node:trace_events').createTracing = deny('createTracing')
  const { listen } = Server.prototype
  Server.prototype.listen = function (this: Server, ...args: unknown[]) {
    const [where] = args
    const isPath = typeof where === 'string' ? Number.isNaN(Number(where)) : Object(where).path
    return Reflect.apply(isPath ? deny('a socket at a path') : listen, this, args)
  }
  syncBuiltinESMExports()
}

/** Reads the job from stdin, which leaves nothing there for the solution. */
export function readJob<Job>(): { job: Job; report(...report: EngineReport): void } {
  const { token, ...job } = JSON.parse(readFileSync(0, 'utf8'))
  const report = (kind: string, first = '', second = '', third = ''): void => {
    // Part by part, since JSON would ask a list for its `toJSON`.
    print(toBytes(`${token}["${kind}",${stringify(first)},${stringify(second)},${stringify(third)}]\n`))
  }
  return { job, report }
}
