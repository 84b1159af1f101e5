// Runs one test file after another in this process, each as if the process were new. A file ends where its process
// would: when the event loop has run out of work, or when it asks to exit. Then all that it has changed is put back.
// Where that cannot be done, or is in doubt, the worker says why, and must not be given another file.

import { subscribe } from 'node:diagnostics_channel'
import { globalAgent as httpAgent } from 'node:http'
import { globalAgent as httpsAgent } from 'node:https'
import { types } from 'node:util'
import { slots } from '../../../core/host.js'
import { isEmittedByProgram } from '../../../hosts/node/ending/intercept.js'
import { captureStdout, hasLoaded } from '../../../hosts/node/output/capture.js'
import { process, realFs } from '../../../hosts/node/real.js'
import { type WorkerServices, worker } from '../../../hosts/node/worker.js'
import { Module } from '../../../loader/node-module.js'
import { Baseline } from './baseline.js'
import { lastingModule, loadBuiltIns } from './built-ins.js'
import { Leftovers } from './leftovers.js'
import { forgetLibrary, loadOwn, shareWithNode } from './library.js'
import { Locks } from './locks.js'

/** How a file has ended. */
export interface FileEnd {
  code: number
  /** Why the worker cannot go on, in words that follow "a file". */
  endsWorker?: string | undefined
}

/** How long what is closing gets to close. Each tick takes a turn of the event loop, so a busy machine gets longer. */
const CLOSING_TICKS = 5
const TICK = 10
/** With this many descriptors open, files are leaking them. */
const MANY_DESCRIPTORS = 200

// These are taken now, because a file may leave fakes in their places.
const { clearTimeout, setImmediate, setInterval }: typeof import('node:timers') = require('node:timers')
const { closeSync, openSync } = realFs
const { apply } = Reflect
const { assign } = Object

/** A process that runs test files. */
export class Worker implements WorkerServices {
  private readonly baseline = new Baseline()
  private readonly leftovers = new Leftovers(() => this.isInTool)
  private readonly locks = new Locks(this.baseline, () => this.isInTool)
  /** The `require.cache` of compilers and other tools. */
  private readonly toolModules = Object.create(null)
  private isInTool = false
  private reason: string | undefined
  private readonly undos: (() => void)[] = []
  /** What is done in place of the event `beforeExit`, once that is no longer the file's. */
  private onDrained: (() => void) | undefined
  private onEnd: ((end: FileEnd) => void) | undefined
  /** Whether it was Node itself or a tool that did what `hasImported` shows. */
  private hadImported = hasImported()

  /** Where flags of Node keep the process from being watched, it runs one file and ends as any process does. */
  async prepare(): Promise<void> {
    // Nobody has asked for what is deprecated or experimental.
    const { emitWarning } = process
    process.emitWarning = () => {}
    shareWithNode()
    captureStdout(() => {})
    forgetLibrary()
    Module._cache = Object.create(null)
    try {
      await this.takeBaseline()
    } catch {
      return
    } finally {
      process.emitWarning = emitWarning
    }
    this.baseline.adopt(process, 'emitWarning')
    this.reason = undefined
    worker.current = this
  }

  /** Runs the built file `program`, which is to run the test file `file`. */
  run(program: string, file: string, onEnd: (end: FileEnd) => void): void {
    if (worker.current) this.onEnd = onEnd
    this.locks.file = file
    loadOwn(program)
  }

  runTool<Result>(use: () => Result): Result {
    if (this.isInTool) return use()
    const { _cache: ofFile } = Module
    const hadImported = hasImported()
    Module._cache = this.toolModules
    this.isInTool = true
    try {
      return use()
    } finally {
      this.isInTool = false
      Module._cache = ofFile
      this.hadImported ||= !hadImported && hasImported()
    }
  }

  watch(object: unknown, name: string): void {
    this.baseline.watch({ [name]: object })
  }

  wronglyDeleted(): string[] {
    return this.locks.deleted()
  }

  skipLateTimers(grace: number, end: () => void): void {
    // With those timers the loop would not have run out of work, so `beforeExit` would not have come.
    if (this.leftovers.releaseLateTimers(grace)) this.onDrained = end
  }

  exit(code: typeof process.exitCode): void {
    const { onEnd } = this
    if (!onEnd) return
    this.onEnd = undefined
    assign(process, { _exiting: true, exitCode: code })
    process.emit('exit', Number(code ?? 0))
    const end: FileEnd = { code: Number(process.exitCode ?? 0) }
    assign(process, { _exiting: false })
    const attempt = (step: () => string | undefined): boolean => {
      try {
        end.endsWorker = this.reason ?? step()
      } catch (error) {
        end.endsWorker = `broke the process (${error})`
      }
      return end.endsWorker === undefined
    }
    if (!attempt(() => this.stopWork())) {
      onEnd(end)
      return
    }
    let ticks = 0
    const giveUp = (): unknown =>
      ++ticks === CLOSING_TICKS && onEnd({ ...end, endsWorker: 'left work that goes on' })
    const timer = setInterval(giveUp, TICK).unref()
    this.onDrained = () => {
      clearTimeout(timer)
      attempt(() => this.reset())
      onEnd(end)
    }
    // Handles close, and promises settle, in one more turn.
    setImmediate(() => {})
  }

  /** Takes the state of the process as the one that each file begins with. */
  private async takeBaseline(): Promise<void> {
    const { baseline } = this
    // A stream is only ready a turn after it was made.
    void process.stdin
    const builtIns = await loadBuiltIns(baseline, {
      endWorker: (reason) => this.endWorker(reason),
      undoLater: (undo) => void (this.isInTool || this.undos.push(undo)),
    })
    this.locks.install()
    subscribe('tracing:module.import:start', () => this.endWorker('had Node import a module'))
    this.followEventLoop()
    process.mainModule?.children.splice(0)
    baseline.ignore(slots)
    baseline.watch(builtIns)
    this.leftovers.takeOpenHandle()
  }

  private endWorker(reason: string): void {
    if (!this.isInTool) this.reason ??= reason
  }

  /** Ends the file where Node would end its process: after a `beforeExit` that has led to no more work. */
  private followEventLoop(): void {
    const { emit } = process
    const around = (self: unknown, args: unknown[]): unknown => {
      const { onDrained, onEnd } = this
      if (args[0] !== 'beforeExit' || !(onDrained || onEnd) || isEmittedByProgram())
        return apply(emit, self, args)
      this.onDrained = undefined
      if (onDrained) return setImmediate(onDrained)
      setImmediate(() => hasStartedWork() || this.exit(process.exitCode))
      const hasStartedWork = this.leftovers.mark()
      return apply(emit, self, args)
    }
    process.emit = new Proxy(emit, { apply: (_, self, args) => around(self, args) })
  }

  /** Ends what the file has left running. It gives the reason if that cannot be done. */
  private stopWork(): string | undefined {
    captureStdout(() => {})
    const running = this.leftovers.running()
    if (running) return `left a ${running} running`
    this.leftovers.stop()
    for (const agent of [httpAgent, httpsAgent]) agent.destroy()
    // Only this way does Node stop catching the signal.
    for (const event of process.eventNames())
      if (/^SIG/.test(String(event))) process.removeAllListeners(event)
    return undefined
  }

  /** Makes the process as it was at the start. It gives the reason if that cannot be done. */
  private reset(): string | undefined {
    const modules = Object.values(Module._cache)
    const problem = this.baseline.restore()
    if (problem) return problem
    this.locks.clear()
    this.leftovers.stop()
    for (const undo of this.undos.splice(0)) undo()
    for (const clear of ['clearMarks', 'clearMeasures', 'clearResourceTimings'] as const) performance[clear]()
    forgetLibrary()
    const handle = this.leftovers.takeOpenHandle()
    if (handle) return `left a ${handle} open`
    const builtIn = lastingModule()
    if (builtIn) return `loaded ${builtIn}`
    const esModule = modules.find((module) => types.isModuleNamespaceObject(module?.exports))
    if (esModule) return `had Node load the ES module ${esModule.filename}`
    if (hasImported() && !this.hadImported) return 'had Node import a module'
    const descriptor = openSync(__filename, 'r')
    closeSync(descriptor)
    if (descriptor <= 2) return 'closed a standard stream'
    return descriptor > MANY_DESCRIPTORS ? 'left files open' : undefined
  }
}

/** Node 20 has no channel for imports, but loads this part of itself at the first. */
const hasImported = (): boolean => hasLoaded('internal/modules/esm/module_job')
