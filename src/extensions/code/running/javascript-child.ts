// The program in which a solution in JavaScript or TypeScript runs.
import { isDeepStrictEqual } from 'node:util'
import { compileFunction, runInThisContext } from 'node:vm'
import { print, readJob } from './child.js'
import type { JavaScriptJob } from './javascript.js'
import { type CaseOutcome, OUT_OF_MEMORY, OUT_OF_STACK } from './protocol.js'

interface CompiledCase {
  run(): Promise<unknown>
  gives: (() => Promise<unknown>) | null
}

const { job, report } = readJob<JavaScriptJob>()
// Taken now, because the solution may replace them.
const { Promise: RealPromise, setImmediate } = globalThis
const isSame = isDeepStrictEqual
const { exit, getActiveResourcesInfo } = process

/** Loading the library takes longer than a hundred cases, and those that pass with plain data do not need it. */
const values = (): typeof import('./javascript-values.js') => require('./javascript-values.js')

/** The place of a stack frame in the solution, as a script or as a module. */
const FRAME = /[ (](?:solution|data:text\/javascript;base64,[^:]*):(\d+):(\d+)/

/** Node's own streams would keep a flood of output in memory, where no limit on output sees it. */
function redirectOutput(): void {
  let stream: unknown
  const get = (): unknown => {
    const { Writable }: typeof import('node:stream') = require('node:stream')
    stream ??= new Writable({
      write(bytes, _, done) {
        print(bytes)
        done()
      },
    })
    return stream
  }
  Object.defineProperties(process, { stdout: { get }, stderr: { get } })
}

/** Runs the solution as CommonJS or, if it does not compile as that, as an ES module. */
async function load(): Promise<CompiledCase[]> {
  let cases: CompiledCase[] | undefined
  // Not in the global object's properties, which the solution could list.
  const receive = (list: CompiledCase[]): void => {
    cases = list
  }
  runInThisContext(`let ${job.receiver}; (receive) => { ${job.receiver} = receive }`)(receive)
  let script: ReturnType<typeof compileFunction> | undefined
  try {
    // Inside a function of its own, the solution may declare a `module` or a `require` too.
    const code = `return function () {${job.code.replace(/^#!/, '//')}\n}`
    script = compileFunction(code, ['module', 'exports', 'require'], { filename: 'solution' })
  } catch {
    await import(`data:text/javascript;base64,${Buffer.from(job.code).toString('base64')}`)
  }
  const exports = {}
  script?.({ exports }, exports, requireBuiltIn).call(exports)
  if (!cases) throw new Error('it returns before its end')
  return cases
}

function requireBuiltIn(name: string): unknown {
  const found = process.getBuiltinModule(name)
  if (found) return found
  throw new ReferenceError(`cannot load ${name}: a solution can only use the modules of Node itself`)
}

async function runCase({ run, gives }: CompiledCase): Promise<CaseOutcome> {
  let actual: unknown
  try {
    actual = await run()
  } catch (thrown) {
    return outcomeOfThrow(thrown)
  }
  if (!gives) return ['value', values().printValue(actual)]
  try {
    const expected = await gives()
    return isPlainData(expected) && isSame(actual, expected)
      ? ['same']
      : values().compareValues(actual, expected)
  } catch (thrown) {
    return ['error', `gives cannot be evaluated: ${describe(thrown)}`]
  }
}

/** Node's equality is only enough for these: it cannot see private fields, for one. */
function isPlainData(value: unknown, depth = 0): boolean {
  if (typeof value !== 'object' || value === null) return true
  const isPlain = Array.isArray(value) || Object.getPrototypeOf(value) === Object.prototype
  return isPlain && depth < 4 && Object.values(value).every((item) => isPlainData(item, depth + 1))
}

/** A function that is missing, or that meets a limit, has not refused its input. */
function outcomeOfThrow(thrown: unknown): CaseOutcome {
  if (thrown instanceof RangeError && thrown.message.startsWith('Maximum call stack'))
    return ['error', OUT_OF_STACK]
  if (thrown instanceof RangeError && /allocation failed|^Invalid string length/.test(thrown.message))
    return ['fatal', OUT_OF_MEMORY]
  const isDenied = Object(thrown).code === 'ERR_ACCESS_DENIED'
  const lacksMethod =
    thrown instanceof TypeError &&
    /is not a (?:function|constructor)$/.test(thrown.message) &&
    !lineOf(thrown)
  return [thrown instanceof ReferenceError || lacksMethod || isDenied ? 'error' : 'raised', describe(thrown)]
}

function describe(thrown: unknown): string {
  const line = lineOf(thrown)
  return values().printError(thrown) + (line ? `, on line ${line}` : '')
}

/** The line of the solution at which an error was made, unless that was in a case. */
function lineOf(thrown: unknown): number | undefined {
  const [, row, column] = FRAME.exec(String(Object(thrown).stack)) ?? []
  const line = row ? lineInSource(Number(row), Number(column)) : Number.NaN
  return line <= job.lines ? line : undefined
}

function lineInSource(line: number, column: number): number {
  if (!job.sourceMap) return line
  const { SourceMap }: typeof import('node:module') = require('node:module')
  const entry = new SourceMap(JSON.parse(job.sourceMap)).findEntry(line - 1, column - 1)
  return 'originalLine' in entry ? entry.originalLine + 1 : Number.NaN
}

/** Fails the work that is under way. */
let interrupt: (cause: string) => void

/** Gives what `work` gives, unless an error goes uncaught first, or nothing is left that could settle it. */
function guarded<Value>(work: () => Promise<Value>, fail: (cause: string) => Value): Promise<Value> {
  return new RealPromise((resolve) => {
    interrupt = (cause) => resolve(fail(cause))
    // The extra turn lets a rejection that nothing handles count against the work that left it.
    work().then(
      (value) => setImmediate(() => resolve(value)),
      (thrown) => interrupt(describe(thrown)),
    )
  })
}

async function main(): Promise<void> {
  redirectOutput()
  process.on('uncaughtException', (thrown) => interrupt(`nothing caught ${describe(thrown)}`))
  // Another turn keeps the process alive for the next case.
  process.on('beforeExit', () =>
    setImmediate(() => interrupt('the solution waits for a promise that never settles')),
  )
  const cases = await guarded<CompiledCase[] | string>(load, (cause) => cause)
  if (typeof cases === 'string') return report('unloadable', cases)
  report('loaded')
  const waiting = getActiveResourcesInfo().length
  for (const each of cases) {
    const outcome = await guarded<CaseOutcome>(
      () => runCase(each),
      (cause) => ['error', cause],
    )
    report(...outcome)
    // A timer that this case has left must not go off in another.
    if (getActiveResourcesInfo().length > waiting) return report('restart')
  }
}

void main().then(() => exit())
