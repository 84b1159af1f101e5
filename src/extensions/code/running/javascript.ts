// Runs JavaScript and TypeScript. `extra`, the solution and the cases become one program, so each sees all names.

import { randomUUID } from 'node:crypto'
import type { TransformFailure } from 'esbuild'
import { host } from '../../../core/host.js'
import { builtFile } from '../../../hosts/node/paths.js'
import { loadEsbuild } from '../../../loader/esbuild.js'
import { parserFor } from '../language.js'
import type { RunCase } from './cases.js'
import { confinedNode } from './node.js'
import type { ExerciseCode, Faults, SolutionEngine } from './protocol.js'

/** What the solution's process is given. */
export interface JavaScriptJob {
  code: string
  /** The name of the global function to which `code` hands its cases. */
  receiver: string
  /** How many lines of the source are those of `extra`, and how many that follow are the solution's. */
  extraLines: number
  lines: number
  sourceMap?: string
}

interface Compiler {
  compile(source: string): Pick<JavaScriptJob, 'code' | 'sourceMap'>
  /** The first syntax error in a source, which ends in its line. */
  findError(source: string): string | undefined
}

/** The engine for a solution in JavaScript. */
export function javascriptEngine(code: ExerciseCode): SolutionEngine {
  return engineFor(code, {
    compile: (text) => ({ code: text }),
    findError(text) {
      try {
        parserFor('javascript').parse(text)
        return undefined
      } catch (error) {
        return (error as Error).message
      }
    },
  })
}

/** The engine for a solution in TypeScript. */
export function typescriptEngine(code: ExerciseCode): SolutionEngine {
  const esbuild = loadEsbuild()
  const compile: Compiler['compile'] = (text) => {
    const { code, map } = esbuild.transformSync(text, { loader: 'ts', target: 'node20', sourcemap: true })
    return { code, sourceMap: map }
  }
  return engineFor(code, {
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

function engineFor({ source, extra }: ExerciseCode, { compile, findError }: Compiler): SolutionEngine {
  const node = confinedNode(builtFile('extensions/code/running/javascript-child.js'))
  const lines = source.split('\n').length
  const before = extra && `${isStrict(source) ? "'use strict';" : ''}${withoutShebang(extra)}\n;\n`
  const extraLines = before.split('\n').length - 1
  const program = before + withoutShebang(source)

  const findFaults = (cases: readonly RunCase[]): Faults | undefined => {
    const errorInExtra = extra && findError(extra)
    if (errorInExtra) return `extra does not compile: ${errorInExtra}`
    const error = findError(program)?.replace(/(?<= on line )\d+/, (line) => `${Number(line) - extraLines}`)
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
          ...compile(`${program}\n;${receiver}(${listOf(cases)})`),
          receiver,
          extraLines,
          lines,
        }
        return { ...node, input: JSON.stringify({ ...job, token }), findFaults: () => findFaults(cases) }
      } catch (error) {
        return findFaults(cases) ?? `the solution does not compile: ${(error as Error).message}`
      }
    },
  }
}

function withoutShebang(text: string): string {
  return text.replace(/^#!/, '//')
}

/** Whether a source starts with 'use strict', which would count for nothing after `extra`. */
function isStrict(source: string): boolean {
  const { tokenizer }: typeof import('acorn') = host.load(() => require('acorn'))
  try {
    const { start, end } = tokenizer(source, { ecmaVersion: 'latest' }).getToken()
    return /^(['"])use strict\1$/.test(source.slice(start, end))
  } catch {
    return false
  }
}

function listOf(cases: readonly RunCase[]): string {
  return `[${cases.map(({ run, gives }) => `{ run: ${functionOf(run)}, gives: ${functionOf(gives)} }`).join(',')}]`
}

/** The line break ends any comment. */
function functionOf(expression: string | undefined): string {
  return expression === undefined ? 'null' : `async () => (${expression.replace(/;$/, '')}\n)`
}
