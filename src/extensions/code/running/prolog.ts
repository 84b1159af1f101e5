// Runs Prolog on SWI-Prolog, compiled to WebAssembly.
import { dirname } from 'node:path'
import { builtFile } from '../../../hosts/node/paths.js'
import { resolvePeer } from '../../../support/peer.js'
import type { RunCase } from './cases.js'
import { confinedNode } from './node.js'
import type { ExerciseCode, SolutionEngine } from './protocol.js'

/** What the solution's process is given. */
export interface PrologJob extends ExerciseCode {
  /** The file that starts SWI-Prolog. */
  swipl: string
  cases: readonly RunCase[]
}

/** The engine for a solution in Prolog. */
export function prologEngine(code: ExerciseCode): SolutionEngine {
  // The package's main file holds the WebAssembly as text, and takes longer to start.
  const swipl = resolvePeer('swipl-wasm/dist/swipl-node.js', 'running Prolog', 'swipl-wasm')
  const { command, args } = confinedNode(builtFile('extensions/code/running/prolog-child.js'), [
    dirname(swipl),
  ])
  return {
    loadLimit: 30_000,
    prepare: (cases, token) => ({
      command,
      // Without this flag, WebAssembly reserves more address space than `ulimit -v` may allow.
      args: ['--disable-wasm-trap-handler', ...args],
      input: JSON.stringify({ ...({ swipl, ...code, cases } satisfies PrologJob), token }),
    }),
  }
}
