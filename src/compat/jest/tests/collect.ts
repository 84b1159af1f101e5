// Jest and Vitest learn of all the tests in a file before they run any. Our queue would start at the file's first
// `await`, so a group that holds nothing goes ahead of the tests, and stays open until the file has been read.

import { host, shared } from '../../../core/host.js'
import { type Group, promised, theRun } from '../../../core/run.js'
import { declaredFormatOf } from '../../../loader/disk.js'
import { project } from '../../../loader/registry/state.js'

/** Something to do before the first test: run the body of a `describe`, or wait for one. */
type Job = () => unknown

/** For each file, the jobs that its latest code has added. Once its tests may run, there is no list. */
const jobsOf = shared('collections', () => new WeakMap<object, Job[] | undefined>())

/** Waits for a test file that may have stopped at a top-level `await`. Importing it again does not run it again. */
async function evaluation(path: string | undefined): Promise<void> {
  if (path === undefined) return
  if (project.registry) return project.registry.whenLoaded(path)
  // A CommonJS file that has thrown is in no cache either.
  if (require.cache[path] || !/\.[cm]?[jt]sx?$/.test(path)) return
  const { outlineOf }: typeof import('../../../loader/outline.js') = host.load(() =>
    require('../../../loader/outline.js'),
  )
  const { isModule, hasAwait } = host.load(() => outlineOf(path))
  if (!hasAwait || !(isModule || host.load(() => declaredFormatOf(path)) === 'module')) return
  const { pathToFileURL }: typeof import('node:url') = require('node:url')
  // If the file throws, that is reported where it was first imported.
  await import(pathToFileURL(path).href).catch(() => {})
}

/** Does the jobs in order. Those that a job adds come before the next one, as they do in the file. */
async function work(file: object): Promise<void> {
  for (const job of jobsOf.get(file)?.splice(0) ?? []) {
    await job()
    await work(file)
  }
}

/**
 * Keeps the tests of the current file from starting until all are declared, which is not before `load` has resolved.
 * The first call for a file gives a promise of that moment.
 */
export function collectFirst(load = evaluation): Promise<unknown> | undefined {
  const run = theRun()
  const { file } = run.group
  if (jobsOf.has(file)) return undefined
  jobsOf.set(file, [])
  const body = async (): Promise<void> => {
    // The file's own code comes first.
    await undefined
    await load(file.path)
    await work(file)
    jobsOf.set(file, undefined)
  }
  return run.declareGroup({ name: '', site: undefined, limit: 0, body })
}

/** Whether all the tests of a file have been declared, so that they may be running. */
export function isCollected(file: object): boolean {
  return jobsOf.has(file) && !jobsOf.get(file)
}

/** Runs the body of a `describe`, and holds the file's tests until it is over. Vitest puts off the start as well. */
export function collectGroup(group: Group, body: () => unknown, isPutOff: boolean): unknown {
  const jobs = jobsOf.get(group.file)
  if (!jobs) return body()
  const start = async (): Promise<unknown> => theRun().inGroup(group, body)
  return promised((resolve) => {
    const started = isPutOff ? undefined : start()
    // A failure is reported when the queue has taken up the result, which is at once.
    started?.catch(() => {})
    jobs.push(() => {
      const result = started ?? start()
      resolve(result)
      return result.catch(() => {})
    })
  })
}
