// Runs Haskell on GHC or on Hugs, whichever is installed.

import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { delimiter, join, resolve } from 'node:path'
import { isExecutable } from '../../../support/files.js'
import type { RunCase } from './cases.js'
import { mainModule } from './haskell-driver.js'
import { PREFIX, type SolutionModule, solutionModule } from './haskell-module.js'
import { type Faults, MAX_MEMORY_MB, type SolutionEngine } from './protocol.js'

/** GHC's heap also holds the compiler. */
const GHC_FLAGS = [
  '+RTS',
  `-M${2 * MAX_MEMORY_MB}m`,
  // With a stack of 128 MB, GHC takes minutes to give up on an endless recursion.
  '-K32m',
  '-RTS',
  '-w',
  // GHC cannot remove its own files when it is killed.
  '-tmpdir.',
  '-fno-diagnostics-show-caret',
]

const COMPILERS = [
  { name: 'ghc', command: 'runghc', flags: GHC_FLAGS.map((flag) => `--ghc-arg=${flag}`) },
  // Hugs fills its heap as it starts, so a larger one would slow every run.
  { name: 'hugs', command: 'runhugs', flags: ['-h1000000'] },
] as const

/** A place in one of the two modules, as GHC or Hugs writes it. */
const PLACE = String.raw`"?(?:\.[\\/])?(Solution|Main)\.hs"?:\(?(\d+)(?:[-:,()]+\d+\)?)*`
/** A compile error runs to the next one. */
const ERROR = new RegExp(
  String.raw`^(?:ERROR )?${PLACE}(?:: error:| -)(.*(?:\n(?!ERROR |\S+\.hs:).*)*)`,
  'gm',
)

/** Hugs has no default for the type of `head []` or `reverse []`, so these are tried in turn. */
const DEFAULT_TYPES = ['()', '[()]', 'Maybe ()']

/** The engine for a solution in Haskell. */
export function haskellEngine(source: string): SolutionEngine {
  const { name, path, flags } = findCompiler()
  /** For a case whose type is not settled, the compiler's first complaint and the types that are left to try. */
  const unsettled = new Map<RunCase, { error: string; types: string[] }>()

  const findFaults = (
    output: string,
    cases: readonly RunCase[],
    module: SolutionModule,
    mainLines: number,
  ): Faults | undefined => {
    const faults = new Map<RunCase, string>()
    const errors = [...output.matchAll(ERROR)]
    for (const [, file, line, text = ''] of errors) {
      const owner =
        file === 'Main' ? cases[cases.length - 1 - (mainLines - Number(line))] : module.ownerOf(Number(line))
      const error = tidy(withUsersLines(text, module))
      if (owner === undefined) return `the cases do not compile: ${error}`
      if (typeof owner === 'number') return `the solution does not compile, on line ${owner}: ${error}`
      const earlier = unsettled.get(owner)
      earlier?.types.shift()
      if (!earlier && name === 'hugs' && /^Unresolved top-level overloading/.test(error))
        unsettled.set(owner, { error, types: [...DEFAULT_TYPES] })
      else if (!earlier?.types.length && !faults.has(owner))
        faults.set(owner, `this case does not compile: ${earlier?.error ?? error}`)
    }
    return errors.length > 0 ? faults : undefined
  }

  return {
    loadLimit: 60_000,
    prepare(cases, token) {
      const module = solutionModule(source, cases, (each) => unsettled.get(each)?.types[0])
      const main = mainModule(name, cases)
      const cwd = mkdtempSync(join(tmpdir(), 'tapwright-'))
      writeFileSync(join(cwd, 'Solution.hs'), module.text)
      writeFileSync(join(cwd, 'Main.hs'), `${main}\n`)
      return {
        command: path,
        args: [...flags, 'Main.hs'],
        cwd,
        input: `${token}\n`,
        findFaults: (output) => findFaults(output, cases, module, main.split('\n').length),
        reword: (message) =>
          withUsersLines(message.replace(/\nCallStack .*?\bcalled at (\S+).*/s, ', on $1'), module).trim(),
        cleanUp: () => remove(cwd),
      }
    },
  }
}

/** A compiler's message without its layout, and without the lines about code that the user did not write. */
function tidy(message: string): string {
  const lines = message
    .split('\n')
    .map((line) => line.replace(/^\s*(?:\*\*\* |• )?/, '').replace(/\bS\.(?=\p{Lu})/gu, ''))
  return lines.filter((line) => line !== '' && !line.includes(PREFIX)).join('\n')
}

function withUsersLines(message: string, module: SolutionModule): string {
  return message.replace(new RegExp(PLACE, 'g'), (_, file, line) => {
    const owner = file === 'Solution' && module.ownerOf(Number(line))
    return typeof owner === 'number' ? `line ${owner}` : 'the case'
  })
}

function remove(folder: string): void {
  try {
    rmSync(folder, { recursive: true, force: true })
  } catch {
    // Windows holds on to the folder of a process that is still ending. That must cost no case its result.
  }
}

function findCompiler(): (typeof COMPILERS)[number] & { path: string } {
  const folders = (process.env.PATH ?? '').split(delimiter).filter(Boolean)
  for (const compiler of COMPILERS) {
    const file = compiler.command + (process.platform === 'win32' ? '.exe' : '')
    const path = folders.map((folder) => resolve(folder, file)).find(isExecutable)
    if (path) return { ...compiler, path }
  }
  throw new Error(
    'running Haskell needs runghc or runhugs, and neither is on the PATH. Install GHC from https://www.haskell.org/ghcup, or the package hugs',
  )
}
