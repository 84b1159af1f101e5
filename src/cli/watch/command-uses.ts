// What the command itself uses on behalf of the tests: for its configs and plugins, and for the project's compilers.
import { isAbsolute } from 'node:path'
import type { Answerer, ConfigQuestion } from '../../compat/jest/running/questions.js'
import { canRecord, partsOf, type Use } from './logs.js'
import type { Observer, UseKind } from './recorder.js'

type Listener = (kind: UseKind | 'module', path: string) => unknown

/** What the configs and the plugins' set-up have used. Every test file depends on that. */
export const commandUses = new Set<Use>()
/** What a compiler may keep for any file: all that Vite reads beside the modules, and the code of Babel's plugins. */
const compilerUses = new Set<Use>()
/** What Jest's transformers have used for each file. */
const transformerUses = new Map<string, Set<Use>>()

const listeners = new Set<Listener>()
let observer: Observer | undefined

/** Tells `listener` of each use in this process, until the returned function is called. */
function listen(listener: Listener): () => void {
  if (!observer && canRecord(process.execArgv)) {
    const recorder: typeof import('./recorder.js') = require('./recorder.js')
    const tell: Listener = (kind, path) => {
      if (kind !== 'write') for (const one of listeners) one(kind, path)
    }
    observer = Object.assign(new recorder.Observer(tell), { noteModule: (id: string) => tell('module', id) })
  }
  listeners.add(listener)
  return () => {
    listeners.delete(listener)
    if (listeners.size > 0) return
    observer?.stop()
    observer = undefined
  }
}

const countServers = (): number =>
  process.getActiveResourcesInfo().filter((name) => name === 'TCPServerWrap').length

/** Does `work`, and adds what it uses to `commandUses`, but for the kinds in `ignored`. */
export async function recordInCommand<Result>(
  work: () => Result,
  ignored: UseKind[] = [],
): Promise<Awaited<Result>> {
  const servers = countServers()
  const note: Listener = (kind, path) =>
    kind === 'module' || ignored.includes(kind) || commandUses.add(`${kind} ${path}`)
  const stop = listen(note)
  try {
    return await work()
  } finally {
    stop()
    // A server goes on reading files for the tests.
    if (countServers() > servers) note('anything', '')
  }
}

/** Gives a function that answers test processes as `answer` does, and notes what the compilers use for that. */
export function recordingCompilers(answer: Answerer<ConfigQuestion>): Answerer<ConfigQuestion> {
  /** The files that Vite is working on. Whoever has asked for one has it in its own record. */
  const inVite: string[] = []
  let ofTransformer: Set<Use> | undefined
  const note: Listener = (kind, path) => {
    // The command starts test processes meanwhile, and compilers start their own.
    if (kind === 'anything') return
    const isForVite = inVite.length > 0 && (kind === 'read' || kind === 'list') && !inVite.includes(path)
    if (kind === 'module') {
      if (ofTransformer && isAbsolute(path)) compilerUses.add(`read ${path}`)
    } else if (ofTransformer) ofTransformer.add(`${kind} ${path}`)
    else if (isForVite) compilerUses.add(`${kind} ${path}`)
  }
  return (question) => {
    if (!listeners.has(note)) listen(note)
    if (question.about === 'module') {
      const file = question.id.split('?')[0] as string
      inVite.push(file)
      return Promise.resolve(answer(question)).finally(() => inVite.splice(inVite.indexOf(file), 1))
    }
    if (!('file' in question)) return answer(question)
    ofTransformer = transformerUses.get(question.file) ?? new Set()
    transformerUses.set(question.file, ofTransformer)
    try {
      return answer(question)
    } finally {
      ofTransformer = undefined
    }
  }
}

/** All that a test file depends on, given what its own process has used. */
export function withUsesOfCommand(own: Use[]): Use[] {
  const compiled = transformerUses.size > 0 ? new Set(own.map((use) => partsOf(use)[1])) : []
  const ofTransformers = [...compiled].flatMap((file) => [...(transformerUses.get(file) ?? [])])
  return [...own, ...commandUses, ...compilerUses, ...ofTransformers]
}
