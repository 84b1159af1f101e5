// In a test process: runs the measured modules as the tool has compiled them, and hands in their counts.
import { randomUUID } from 'node:crypto'
import type { Profiler, Session } from 'node:inspector'
import { isAbsolute } from 'node:path'
import { fileURLToPath } from 'node:url'
import { Script } from 'node:vm'
import { kept } from '../../../core/host.js'
import { atFileEnd, theRun } from '../../../core/run.js'
import { loadLate } from '../../../hosts/node/real.js'
import { isCode, isInPackage, readSource } from '../../../loader/disk.js'
import { isLibrary, type ModuleRequest, type Registry } from '../../../loader/registry/registry.js'
import type { ModuleScript } from '../../../loader/registry/scripts.js'
import { mapStacksOf } from '../../../loader/registry/stacks.js'
import { splitSuffix } from '../../../loader/resolve/paths.js'
import { dialect } from '../flavour.js'
import { askCommand, here } from '../running/questions.js'
import type { Counting, CoverageCounts, MeasuredScript, MeterCall, ModuleToMeasure } from './formats.js'
import { fromViteModule } from './vite-module.js'

/** Has V8 count from now on, and gives the function that ends it. A session answers its own thread at once. */
function startProfiler(): () => Profiler.ScriptCoverage[] {
  const session: Session = new (require('node:inspector').Session)()
  session.connect()
  session.post('Profiler.enable')
  session.post('Profiler.startPreciseCoverage', { callCount: true, detailed: true })
  return () => {
    let scripts: Profiler.ScriptCoverage[] = []
    session.post('Profiler.takePreciseCoverage', (error, taken) => {
      if (error) throw error
      scripts = taken.result
    })
    session.disconnect()
    return scripts
  }
}

/** Measures what the running test file loads through this registry. */
export function countCoverage(registry: Registry, { project, variable }: Counting, isWeb: boolean): void {
  const asker = { project, isWeb }
  const isVitest = dialect.flavour === 'vitest'
  const ask = (...call: MeterCall): unknown => (here.answer ?? askCommand)({ about: 'coverage', call })
  const counters = {}
  if (variable) Reflect.set(globalThis, variable, counters)
  const stopProfiler = variable ? undefined : startProfiler()
  // V8 would take a text that it has seen from its cache, where it has no counters for blocks.
  const ending = variable ? '' : `\n// ${randomUUID()}`
  /** The id of each script that has run, by its length and its file. That is all that V8 tells of it. */
  const ids = new Map<string, string>()

  function measuredScript(module: ModuleToMeasure, file: string): MeasuredScript | undefined {
    const answers = kept('measured scripts', () => new Map<string, MeasuredScript | undefined>())
    // A test may write a source file anew.
    const key = `${project} ${isWeb} ${module.id} ${isCode(file) && readSource(file)}`
    if (!answers.has(key)) answers.set(key, ask('scriptOf', asker, module) as MeasuredScript | undefined)
    return answers.get(key)
  }

  function compile({ facts, text, map }: MeasuredScript, id: string, file: string): ModuleScript {
    const code = text + ending
    ids.set(`${code.length} ${file}`, id)
    if (map) mapStacksOf(file, () => map)
    const run = new Script(code, { filename: file, lineOffset: -1 }).runInThisContext()
    const request = (specifier: string): ModuleRequest => registry.request(specifier, file, true)
    return { ...facts, run: isVitest ? fromViteModule({ ...facts, run }, { request, helperOf }) : run }
  }

  function helperOf(id: string): ModuleScript {
    const script = loadLate(() => ask('scriptOf', asker, { id, options: {} }))
    return compile(script as MeasuredScript, id, 'vite-helper')
  }

  registry.scriptFor = (id, { transform: _, ...options }, isSync) => {
    const [file] = splitSuffix(id)
    if (!isAbsolute(file) || isInPackage(file)) return undefined
    // Vitest leaves `require` to Node, so what that loads gets no counters, and JSON stays data.
    if (isVitest && isSync && (variable || file.endsWith('.json'))) return undefined
    const script = measuredScript({ id, options }, file)
    return script && compile(script, id, file)
  }

  atFileEnd(() => {
    const profiles = (stopProfiler?.() ?? []).flatMap(({ url, functions }): CoverageCounts['profiles'] => {
      const file = url.startsWith('file:///') && fileURLToPath(url)
      const id = ids.get(`${functions[0]?.ranges[0]?.endOffset} ${file}`)
      if (id) return [{ id, functions }]
      // Vitest also counts what Node has loaded, as through `createRequire`.
      return isVitest && file && !isInPackage(file) && !isLibrary(file)
        ? [{ id: file, functions, isByNode: true }]
        : []
    })
    if (variable) Reflect.deleteProperty(globalThis, variable)
    loadLate(() => ask('add', asker, { counters, profiles, hasFailed: theRun().failures > 0 }))
  })
}
