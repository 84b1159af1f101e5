// Runs JavaScript and TypeScript. The cases are added to the end of the solution, so that they see all it declares.

import { randomUUID } from 'node:crypto'
import type { TransformFailure } from 'esbuild'
import { builtFile } from '../../../hosts/node/paths.js'
import { loadEsbuild } from '../../../loader/esbuild.js'
import { parserFor } from '../language.js'
import type { RunCase } from './cases.js'
import { confinedNode } from './node.js'
import type { Faults, SolutionEngine } from './protocol.js'

/** What the solution's process is given. */
export interface JavaScriptJob {
  code: string
  /** The name of the global function to which `code` hands its cases. */
  receiver: string
  /** How many lines of the source are the solution's. */
  lines: number
  sourceMap?: string
}

interface Compiler {
  compile(source: string): Pick<JavaScriptJob, 'code' | 'sourceMap'>
  /** The first syntax error in a source, which ends in its line. */
  findError(source: string): string | undefined
}

/** The engine for a solution in JavaScript. */
export function javascriptEngine(source: string): SolutionEngine {
  return engineFor(source, {
    compile: (code) => ({ code }),
    findError(code) {
      try {
        parserFor('javascript').parse(code)
        return undefined
      } catch (error) {
        return (error as Error).message
      }
    },
  })
}

/** The engine for a solution in TypeScript. */
export function typescriptEngine(source: string): SolutionEngine {
  const esbuild = loadEsbuild()
  const compile: Compiler['compile'] = (text) => {
    const { code, map } = esbuild.transformSync(text, { loader: 'ts', target: 'node20', sourcemap: true })
    return { code, sourceMap: map }
  }
  return engineFor(source, {
    compile,
    findError(text) {
      try {
        compile(text)
        return undefined
      } catch (error) {
        const [first] = (error as TransformFailure).errors ?? []
        if (!first?.location) throw error
        return `${first.text} on line ${first.location.line}`
      }
    },
  })
}

function engineFor(source: string, { compile, findError }: Compiler): SolutionEngine {
  const node = confinedNode(builtFile('extensions/code/running/javascript-child.js'))
  const lines = source.split('\n').length

  const findFaults = (cases: readonly RunCase[]): Faults | undefined => {
    const error = findError(source)
    if (error) return `the solution does not compile: ${error}`
    if (!findError(listOf(cases))) return undefined
    const faults = new Map<RunCase, string>()
    for (const each of cases) {
      for (const key of ['gives', 'run'] as const) {
        const error = findError(functionOf(each[key]))?.replace(/ on line \d+(?:, column \d+)?$/, '')
        if (error) faults.set(each, `${key} is not an expression: ${error}`)
      }
    }
    return faults.size > 0 ? faults : undefined
  }

  return {
    loadLimit: 5000,
    prepare(cases, token) {
      const receiver = `cases_${randomUUID().replaceAll('-', '')}`
      try {
        const job: JavaScriptJob = {
          ...compile(`${source}\n;${receiver}(${listOf(cases)})`),
          receiver,
          lines,
        }
        return { ...node, input: JSON.stringify({ ...job, token }), findFaults: () => findFaults(cases) }
      } catch (error) {
        return findFaults(cases) ?? `the solution does not compile: ${(error as Error).message}`
      }
    },
  }
}

function listOf(cases: readonly RunCase[]): string {
  return `[${cases.map(({ run, gives }) => `{ run: ${functionOf(run)}, gives: ${functionOf(gives)} }`).join(',')}]`
}

/** The line break ends any comment. */
function functionOf(expression: string | undefined): string {
  return expression === undefined ? 'null' : `async () => (${expression.replace(/;$/, '')}\n)`
}
