// Runs Haskell on GHC or on Hugs, whichever is installed.

import { mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { delimiter, dirname, join, resolve } from 'node:path'
import { isExecutable } from '../../../support/files.js'
import type { RunCase } from './cases.js'
import { mainModule } from './haskell-driver.js'
import { PREFIX, type SolutionModule, solutionModule } from './haskell-module.js'
import { DEFAULT_TYPES, HUGS_NOTE, surveyOf } from './hugs.js'
import {
  type EngineLaunch,
  type ExerciseCode,
  type Faults,
  lineName,
  MAX_MEMORY_MB,
  type SolutionEngine,
} from './protocol.js'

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

/** Types are inferred as at GHCi's prompt, where students try their code, so that `double = (*2)` fits any number. */
const AS_IN_GHCI = ['--ghc-arg=-XNoMonomorphismRestriction', '--ghc-arg=-XExtendedDefaultRules']
/** What GHC then says of some sound programs, such as one with `(a, b) = (read x, read y)`. */
const TOO_GENERAL = /Could not deduce|ambiguous|Non type-variable argument/i

const COMPILERS = [
  { name: 'ghc', command: 'runghc', flags: GHC_FLAGS.map((flag) => `--ghc-arg=${flag}`) },
  // Hugs fills its heap as it starts, so a larger one would slow every run.
  { name: 'hugs', command: 'runhugs', flags: ['-h1000000'] },
] as const

/** A place in one of the two modules, as GHC or Hugs writes it. */
const PLACE = String.raw`"?(?:\.[\\/])?(Solution|Main)\.hs"?:\(?(\d+)(?:[-:,()]+\d+\)?)*`
/** A compile error runs to the next one. */
const ERROR = new RegExp(
  String.raw`^(?:ERROR )?(?:${PLACE}|"[^"]*")(?:: error:| -)(.*(?:\n(?!ERROR |\S+\.hs:).*)*)`,
  'gm',
)

/** The engine for a solution in Haskell. */
export function haskellEngine(code: ExerciseCode): SolutionEngine {
  const { name, path, flags } = findCompiler()
  /** For a case whose type is not settled, the compiler's first complaint and the types that are left to try. */
  const unsettled = new Map<RunCase, { error: string; types: string[] }>()
  /** Why the solution does not compile as in GHCi. Once this is set, it is compiled as a plain module. */
  let faultInGhci: string | undefined
  /** Where the program with the prompt of Hugs is, until it has been used. */
  let prompt = name === 'hugs' ? [promptBeside(path)].find(isExecutable) : undefined
  let hasFaultyCase = false

  const findFaults = (output: string, module: SolutionModule, caseOnLine: CaseOnLine): Faults | undefined => {
    const faults = new Map<RunCase, string>()
    const errors = [...output.matchAll(ERROR)]
    for (const [, file, line, text = ''] of errors) {
      const error = tidy(withUsersLines(text, module))
      if (file === undefined) return `the solution does not compile: ${error}`
      const owner = file === 'Main' ? caseOnLine(Number(line)) : module.ownerOf(Number(line))
      if (owner === undefined) return `the cases do not compile: ${error}`
      if ('line' in owner) {
        const fault = `${owner.inExtra ? 'extra' : 'the solution'} does not compile, on line ${owner.line}: ${error}`
        if (faultInGhci || name !== 'ghc' || !TOO_GENERAL.test(error)) return faultInGhci ?? fault
        faultInGhci = fault
        return new Map()
      }
      const earlier = unsettled.get(owner)
      earlier?.types.shift()
      if (!earlier && name === 'hugs' && /^Unresolved top-level overloading/.test(error))
        unsettled.set(owner, { error, types: [...DEFAULT_TYPES] })
      else if (!earlier?.types.length && !faults.has(owner))
        faults.set(owner, caseFault(earlier?.error ?? error))
    }
    hasFaultyCase ||= faults.size > 0
    return errors.length > 0 ? faults : undefined
  }

  const survey = (command: string, cases: readonly RunCase[]): EngineLaunch => {
    const module = solutionModule(code, [], () => undefined)
    const { args, input, loadingIn, errorsIn } = surveyOf(cases)
    prompt = undefined
    return {
      ...inFolder({ 'Solution.hs': module.text }),
      command,
      args: [...flags, ...args],
      input,
      findFaults: (output) =>
        findFaults(loadingIn(output), module, () => undefined) ??
        new Map([...errorsIn(output)].map(([each, error]) => [each, caseFault(tidy(error))])),
    }
  }

  return {
    loadLimit: 60_000,
    note: name === 'hugs' ? HUGS_NOTE : undefined,
    prepare(cases, token) {
      if (prompt && hasFaultyCase) return survey(prompt, cases)
      const module = solutionModule(code, cases, (each) => unsettled.get(each)?.types[0])
      const main = mainModule(name, cases)
      const firstCaseLine = main.split('\n').length - cases.length + 1
      return {
        ...inFolder({ 'Solution.hs': module.text, 'Main.hs': `${main}\n` }),
        command: path,
        args: [...flags, ...(name === 'ghc' && !faultInGhci ? AS_IN_GHCI : []), 'Main.hs'],
        input: `${token}\n`,
        findFaults: (output) => findFaults(output, module, (line) => cases[line - firstCaseLine]),
        reword: (message) => withUsersLines(withoutCallStack(message), module).trim(),
      }
    },
  }
}

/** Gives the case on a line of the main module. */
type CaseOnLine = (line: number) => RunCase | undefined

function caseFault(error: string): string {
  return `this case does not compile: ${error}`
}

/** A compiler's message without its layout, and without the later lines about code that the user did not write. */
function tidy(message: string): string {
  const [reason = '', ...details] = message
    .split('\n')
    .map((line) => line.replace(/^\s*(?:\*\*\* |• )?/, '').replace(/\bS\.(?=\p{Lu})/gu, ''))
    .filter((line) => line !== '')
  const ownReason = reason.replace(new RegExp(`(?:S\\.)?${PREFIX}\\w+`, 'g'), 'the case')
  return [ownReason, ...details.filter((line) => !line.includes(PREFIX))].join('\n')
}

/** Of the call stack that GHC adds to an error, this keeps the first place that is not in a library. */
function withoutCallStack(message: string): string {
  const [text, stack = ''] = message.split('\nCallStack ')
  const place = /\bcalled at (\S*Solution\.hs\S+)/.exec(stack)?.[1]
  return (text || 'an error without a message') + (place ? `, on ${place}` : '')
}

function withUsersLines(message: string, module: SolutionModule): string {
  return message.replace(new RegExp(PLACE, 'g'), (_, file, line) => {
    const owner = file === 'Solution' ? module.ownerOf(Number(line)) : undefined
    return owner && 'line' in owner ? lineName(owner) : 'the case'
  })
}

/** Writes these files into a new folder, in which a process is to run. */
function inFolder(files: Record<string, string>): Pick<EngineLaunch, 'cwd' | 'cleanUp'> {
  const cwd = mkdtempSync(join(tmpdir(), 'tapwright-'))
  for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text)
  return { cwd, cleanUp: () => remove(cwd) }
}

function promptBeside(runhugs: string): string {
  return join(dirname(realpathSync(runhugs)), process.platform === 'win32' ? 'hugs.exe' : 'hugs')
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
    'running Haskell needs runghc or runhugs, and neither is on the PATH. Install GHC: the system package ghc, or https://www.haskell.org/ghcup',
  )
}
