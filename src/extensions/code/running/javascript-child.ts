// The program in which a solution in JavaScript or TypeScript runs.
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { isDeepStrictEqual } from 'node:util'
import { compileFunction, constants, runInThisContext } from 'node:vm'
import { denial, denyOtherWrites, print, readJob } from './child.js'
import type { JavaScriptJob } from './javascript.js'
import { isMistake, limitBehind, watchErrorClasses } from './javascript-errors.js'
import { type CaseOutcome, lineName, OUT_OF_MEMORY } from './protocol.js'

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
  // The solution is in no file. It gets a path all the same, since many a program starts by asking for its own.
  const [dirname, filename] = [process.cwd(), join(process.cwd(), 'solution.js')]
  const exports = {}
  const scope = {
    module: { exports },
    exports,
    require: requireBuiltIn,
    __dirname: dirname,
    __filename: filename,
  }
  let script: ReturnType<typeof compileFunction> | undefined
  try {
    // Inside a function of its own, the solution may declare a `module` or a `require` too.
    script = compileFunction(`return function () {\n${job.code}\n}`, Object.keys(scope), {
      filename: 'solution',
      importModuleDynamically: constants.USE_MAIN_CONTEXT_DEFAULT_LOADER,
    })
  } catch {
    // Of `extra` and the solution, one may be a module and the other a script.
    if (job.extraLines > 0) Object.assign(globalThis, scope)
    const meta = JSON.stringify({ url: pathToFileURL(filename), dirname, filename })
    const code = `Object.assign(import.meta, ${meta});\n${job.code}`
    await import(`data:text/javascript;base64,${Buffer.from(code).toString('base64')}`)
  }
  script?.(...Object.values(scope)).call(exports)
  if (!cases) throw new Error('it returns before its end')
  return cases
}

function requireBuiltIn(name: string): unknown {
  const found = process.getBuiltinModule(name)
  if (found) return found
  if (name === 'node:sqlite') throw denial('a solution cannot use node:sqlite, which writes files')
  throw denial(`cannot load ${name}: a solution can only use the modules of Node itself`)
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

/** A solution that has a mistake, or that meets a limit, has not refused its input. */
function outcomeOfThrow(thrown: unknown): CaseOutcome {
  const limit = limitBehind(thrown)
  if (limit) return [limit === OUT_OF_MEMORY ? 'fatal' : 'error', limit]
  return [isMistake(thrown) ? 'error' : 'raised', describe(thrown)]
}

/** An error, with the line at which it was made unless that was in a case. */
function describe(thrown: unknown): string {
  const [, row, column] = FRAME.exec(String(Object(thrown).stack)) ?? []
  // `load` has put a line before the code.
  const line = row ? lineInSource(Number(row) - 1, Number(column)) : Number.NaN
  const inExtra = line <= job.extraLines
  const place = lineName({ line: inExtra ? line : line - job.extraLines, inExtra })
  return values().printError(thrown) + (line <= job.extraLines + job.lines ? `, on ${place}` : '')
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
  denyOtherWrites()
  watchErrorClasses()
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
