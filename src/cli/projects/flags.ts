// The flags of Jest and Vitest, which follow `--jest` or `--vitest`. Most stand for the key of the same name in a config.
import type { RawConfig } from '../../compat/jest/config/suite.js'
import { behaviourOf } from '../../compat/jest/differences.js'
import type { Flavour } from '../../compat/jest/flavour.js'
import { UsageError } from '../settings/usage.js'

/** What those flags say. */
export interface ProjectFlags {
  flavour: Flavour
  config?: string
  overrides: RawConfig
  /** The names of the projects to run. One with `!` before it is left out. */
  projects: string[]
  patterns: string[]
  /** The commit of `--changed`, or `true` if it names none. Coverage then measures only what has changed. */
  changed?: string | true | undefined
  /** The real paths of the only files to run, where each was named with a line. A pattern would match longer names too. */
  exactFiles?: string[]
}

/** The flags of one library, by what follows them. */
interface FlagTable {
  switches: string
  /** These take one value. */
  values: string
  /** These can be repeated, and in Jest take all the words that follow. */
  lists: string
  /** These take the next word, unless it is a flag. */
  optional: string
  /** These change nothing here. */
  idle: string
  /** Other names for a flag. */
  aliases: Record<string, string>
}

const TABLES: Record<Flavour, FlagTable> = {
  jest: {
    switches: `automock cache ci clearMocks collectCoverage colors detectLeaks detectOpenHandles errorOnDeprecated expand
      forceExit injectGlobals json lastCommit logHeapUsage noStackTrace notify onlyChanged passWithNoTests randomize
      resetMocks resetModules restoreMocks runInBand runTestsByPath showSeed silent testLocationInResults updateSnapshot
      useStderr verbose watch watchman workerThreads`,
    values: `cacheDirectory changedSince config coverageDirectory coverageProvider coverageThreshold globalSetup
      globalTeardown globals maxConcurrency maxWorkers moduleNameMapper openHandlesTimeout outputFile preset rootDir seed
      testEnvironment testEnvironmentOptions testNamePattern testResultsProcessor testTimeout transform
      workerIdleMemoryLimit`,
    lists: `collectCoverageFrom coveragePathIgnorePatterns coverageReporters ignoreProjects moduleDirectories
      modulePathIgnorePatterns modulePaths project projects reporters roots selectProjects setupFiles setupFilesAfterEnv
      testMatch testPathIgnorePatterns testPathPatterns testRegex transformIgnorePatterns`,
    optional: 'bail',
    idle: 'runTestsByPath',
    aliases: {
      b: 'bail',
      c: 'config',
      e: 'expand',
      i: 'runInBand',
      o: 'onlyChanged',
      t: 'testNamePattern',
      u: 'updateSnapshot',
      w: 'maxWorkers',
      color: 'colors',
      coverage: 'collectCoverage',
      env: 'testEnvironment',
      watchAll: 'watch',
      testPathPattern: 'testPathPatterns',
    },
  },
  vitest: {
    switches: `allowOnly ci clearScreen color coverage.enabled dangerouslyIgnoreUnhandledErrors disableConsoleIntercept dom
      cache expandSnapshotDiff fileParallelism globals hideSkippedTests isolate logHeapUsage passWithNoTests
      printConsoleTrace run runInBand silent threads typecheck.enabled update watch`,
    values: `config dir environment hookTimeout maxConcurrency maxWorkers minWorkers mode outputFile pool retry root
      slowTestThreshold teardownTimeout testNamePattern testTimeout workspace`,
    lists: 'cliExclude execArgv project reporters coverage.include coverage.exclude coverage.reporter',
    optional: 'bail changed',
    idle: 'ci color run',
    aliases: {
      c: 'config',
      i: 'runInBand',
      r: 'root',
      t: 'testNamePattern',
      u: 'update',
      w: 'watch',
      coverage: 'coverage.enabled',
      exclude: 'cliExclude',
      reporter: 'reporters',
      typecheck: 'typecheck.enabled',
    },
  },
}

const has = (list: string, name: string): boolean => list.split(/\s+/).includes(name)

function parseValue(name: string, text: string): unknown {
  if (/pattern|^(?:config|changed|mode|dir|root|project)/i.test(name) && !text.startsWith('[')) return text
  try {
    return JSON.parse(text)
  } catch {
    return text
  }
}

/** Which flag of the library this is, if it is one, and the value that its spelling gives it. */
function flagIn(word: string, flavour: Flavour): { name: string; text: string | undefined } | undefined {
  const table = TABLES[flavour]
  const [, long, short, text] = /^(?:--([^=]+)|-([a-z])(?==|\d|$))(?:=?(.*))?$/s.exec(word) ?? []
  if (long === undefined && short === undefined) return undefined
  const isNegated = long?.startsWith('no-') && long !== 'no-stack-trace'
  const typed = (short ?? (long as string))
    .slice(isNegated ? 3 : 0)
    .replace(/-(\w)/g, (_, letter) => letter.toUpperCase())
  const name = Object.hasOwn(table.aliases, typed) ? (table.aliases[typed] as string) : typed
  const isKnown = has(`${table.switches} ${table.values} ${table.lists} ${table.optional}`, name)
  if (!isKnown && !(behaviourOf(flavour).hasDottedFlags && name.includes('.'))) return undefined
  return { name, text: isNegated ? 'false' : word.includes('=') ? (text ?? '') : text || undefined }
}

/** Takes the flags of the library out of the arguments. What is left is ours, with those that mean the same. */
export function takeProjectFlags(args: string[], flavour: Flavour): { own: string[]; flags: ProjectFlags } {
  const { switches, lists, optional, idle } = TABLES[flavour]
  const { listFlagsTakeManyWords } = behaviourOf(flavour)
  const own: string[] = []
  const given: RawConfig = {}
  const words = [...args]
  const nextIsValue = (): boolean => words[0] !== undefined && !words[0].startsWith('-')
  for (let word = words.shift(); word !== undefined; word = words.shift()) {
    // npm and pnpm may pass on the `--` that was meant for them.
    if (word === '--') continue
    const flag = flagIn(word, flavour)
    const value = flag?.text ?? words[0] ?? ''
    const isOurs =
      (word.startsWith('--reporter') && flag?.name === 'reporters' && /^(?:tap|spec)$/.test(value)) ||
      (flag?.name === 'config' && /tapwright\.config\.\w+$/.test(value))
    if (!flag || isOurs) {
      own.push(word)
      continue
    }
    const { name } = flag
    const isSwitch = has(switches, name) || (name.includes('.') && !nextIsValue())
    let takesNext = !has(optional, name) || nextIsValue()
    if (isSwitch) takesNext = /^(?:true|false)$/.test(value)
    else if (name === 'bail') takesNext = /^\d+$/.test(value)
    const text = flag.text ?? (takesNext ? words.shift() : 'true')
    if (text === undefined) throw new UsageError(`${word} needs a value`)
    const texts = [text]
    while (listFlagsTakeManyWords && has(lists, name) && name !== 'project' && nextIsValue())
      texts.push(words.shift() as string)
    const values = texts.map((one) => parseValue(name, one))
    if (!has(idle, name))
      given[name] = has(lists, name) ? [...(given[name] ?? []), ...values.flat()] : values[0]
  }

  const { config, watch, changed, onlyChanged, changedSince, lastCommit, dom, runInBand, ...others } = given
  const { project = [], selectProjects = [], ignoreProjects = [], testPathPatterns = [], ...keys } = others
  const since = changedSince ?? (lastCommit ? 'HEAD~1' : changed === 'true' ? undefined : changed)
  if (since || changed || onlyChanged) own.push(since ? `--changed=${since}` : '--changed')
  if (watch) own.push('--watch')
  const overrides: RawConfig = dom ? { environment: 'happy-dom' } : {}
  if (runInBand) keys.maxWorkers = 1
  for (const [path, value] of Object.entries(keys)) {
    const names = path.split('.')
    const last = names.pop() as string
    names.reduce((outer, name) => (outer[name] ??= {}), overrides)[last] = value
  }
  const projects = [...project, ...selectProjects, ...ignoreProjects.map((name: string) => `!${name}`)].map(
    String,
  )
  return { own, flags: { flavour, config, overrides, projects, patterns: testPathPatterns } }
}
