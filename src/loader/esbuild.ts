// Finds esbuild, which is only loaded when the cache lacks a file.

import { createRequire, Module } from 'node:module'
import { dirname, join } from 'node:path'
import type { TransformOptions, TransformResult } from 'esbuild'
import { checkPeerVersion, findPeer } from '../support/peer.js'
import { asCompiler } from '../support/uses.js'
import { readFileSync } from './disk.js'

type Esbuild = typeof import('esbuild')

/** An installed esbuild. */
interface Compiler {
  main: string
  version: string
}

/** How many files are compiled by a short-lived process each, before it pays to start esbuild's service. */
const FEW_FILES = 3

/** A worker puts its own `state` here, so that one esbuild serves all its test files. */
export const service = {
  state: {
    found: undefined as Compiler | Error | undefined,
    loaded: undefined as Esbuild | undefined,
    compiled: 0,
  },
}

/** The project's esbuild or else the one that tsx or Vite brings. Without one that works, the error that says what to do. */
export function findCompiler(): Compiler | Error {
  service.state.found ??= search()
  return service.state.found
}

function search(): Compiler | Error {
  let problem: Error | undefined
  const places: [locate: () => string | undefined, lowest?: string][] = [
    [() => findPeer('esbuild')],
    [() => beside('tsx')],
    // A project on Vite 4 or 5 cannot choose this version, and its code is written for it.
    [() => beside('vite'), '0.16.0'],
  ]
  for (const [locate, lowest] of places) {
    try {
      const main = locate()
      if (main === undefined) continue
      checkPeerVersion('esbuild', main, 'TypeScript', lowest)
      return {
        main,
        version: JSON.parse(readFileSync(join(dirname(main), '../package.json'), 'utf8')).version,
      }
    } catch (error) {
      problem ??= error as Error
    }
  }
  const advice = 'TypeScript needs a package that is not installed. Run: npm install --save-dev esbuild'
  return problem ?? new Error(advice)
}

function beside(name: string): string | undefined {
  const main = findPeer(name)
  try {
    return main && createRequire(main).resolve('esbuild')
  } catch {
    // From version 8 on, Vite has no esbuild.
    return undefined
  }
}

/** Whether an esbuild that works is installed. */
export function hasCompiler(): boolean {
  return !(findCompiler() instanceof Error)
}

/** The esbuild to use. It throws if there is none. */
export function compiler(): Compiler {
  const result = findCompiler()
  if (result instanceof Error) throw result
  return result
}

/** That esbuild's module. */
export function loadEsbuild(): Esbuild {
  return require(compiler().main)
}

/** Compiles one file's text. */
export function transform(source: string, options: TransformOptions): TransformResult {
  const { state } = service
  if (!state.loaded || state.compiled === FEW_FILES) state.loaded = loadCopy(state.compiled >= FEW_FILES)
  state.compiled++
  const { transformSync } = state.loaded
  return asCompiler(() => transformSync(source, options))
}

/**
 * esbuild decides as it loads whether to keep a service running in a thread. A copy that is not in `require.cache`
 * leaves that choice open for the next copy, and for tested code that uses esbuild itself.
 */
function loadCopy(withService: boolean): Esbuild {
  const { env } = process
  const usual = env.ESBUILD_WORKER_THREADS
  const copy = new Module(compiler().main) as Module & { load(file: string): void }
  if (!withService) env.ESBUILD_WORKER_THREADS = '0'
  try {
    copy.load(copy.id)
    return copy.exports
  } finally {
    if (usual === undefined) delete env.ESBUILD_WORKER_THREADS
    else env.ESBUILD_WORKER_THREADS = usual
  }
}
