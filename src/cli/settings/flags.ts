import { parseArgs } from 'node:util'
import type { Config } from '../../features/config.js'
import { onlyLevel } from '../../hosts/node/settings.js'
import { nearest, UsageError } from './usage.js'

/** One part of a suite that is split over machines. `index` counts from 1. */
export interface Shard {
  index: number
  total: number
}

/** The command line, understood. */
export interface Flags {
  paths: string[]
  /** The flags that are config keys too. */
  settings: Config
  config?: string
  shard?: Shard
  updateSnapshots?: boolean
  watch?: boolean
  help?: boolean
  version?: boolean
  /** The arguments without `--watch`. */
  rest: string[]
}

/** Each flag with what follows its name, and its line in the help. */
const FLAGS: Record<string, [value: string, help: string]> = {
  grep: [' TEXT', 'Run the tests whose full name contains TEXT'],
  only: ['[=describe|it]', 'Run only what is marked with .only'],
  bail: ['', 'Stop at the first failure'],
  'strict-checks': ['', 'Fail tests that pass without checking what was meant'],
  'update-snapshots': ['', 'Write snapshots instead of comparing with them'],
  jobs: [' N', 'Run N files at a time (default: the cores)'],
  isolation: [' process|none', 'A process for each file (default), or one for all'],
  timeout: [' MS', 'Fail a file after MS (default: 300000; 0: never)'],
  'force-exit': ['', 'End a finished file that open handles keep alive'],
  import: [' MODULE', 'Load MODULE before the tests (repeatable)'],
  'node-arg': ['=FLAG', 'Pass FLAG to Node in each test process (repeatable)'],
  browser: ['[=PATH]', 'Run the files in Chrome, Chromium or Edge'],
  headed: ['', 'With --browser, show the results and stay open'],
  shard: [' 2/4', 'Run the second of four parts of the files'],
  reporter: [' tap|spec', 'Default: spec on a terminal, tap in a pipe'],
  junit: [' FILE', 'Also write the results as JUnit XML'],
  coverage: ['', 'Measure coverage with c8'],
  coverageConfig: [' FILE', 'Read the options for coverage from FILE'],
  config: [' FILE', 'Default: tapwright.config.{js,mjs,cjs,ts}'],
  watch: ['', 'Run again when a file changes'],
  help: ['', 'Show this help'],
  version: ['', 'Show the version'],
}

const SHORT: Record<string, string> = { '-h': 'help', '-v': 'version' }

const needsValue = (name: string): boolean => FLAGS[name]?.[0].startsWith(' ') === true

/** What `--help` prints. */
export function helpText(): string {
  const lines = Object.entries(FLAGS).map(
    ([name, [value, help]]) => `  --${(name + value).padEnd(24)}${help}`,
  )
  return `Usage: tapwright [flags] [files, folders or globs]

Runs test files and prints one TAP document. With no path it runs every
*.test.* and *.spec.* file. A .tap file, or - for stdin, is read as results.

${lines.join('\n')}

Exit code: 0 if all passed, 1 after a failure, 2 for wrong usage.
`
}

/** Reads the arguments, and throws a `UsageError` for any that is wrong. */
export function parseFlags(args: string[]): Flags {
  const valued = Object.keys(FLAGS).filter(needsValue)
  const options = Object.fromEntries(valued.map((name) => [name, { type: 'string' as const }]))
  // Not strict, because `--only` may or may not have a value, and the errors here say more.
  const { tokens, positionals } = parseArgs({ args, options, strict: false, tokens: true })
  const flags: Flags = { paths: positionals, settings: {}, rest: [...args] }
  const watchAt = new Set<number>()
  for (const token of tokens) {
    if (token.kind !== 'option') continue
    const typed = (args[token.index] as string).replace(/=[\s\S]*/, '')
    const name = SHORT[typed] ?? typed.replace(/^--/, '')
    if (!Object.hasOwn(FLAGS, name)) {
      const meant = nearest(typed.replace(/^-+/, ''), Object.keys(FLAGS))
      throw new UsageError(`there is no flag ${typed}. Did you mean --${meant}? See tapwright --help`)
    }
    const { value, inlineValue } = token
    if (needsValue(name) && (value === undefined || (!inlineValue && value.startsWith('--'))))
      throw new UsageError(`--${name} needs a value: --${name}${FLAGS[name]?.[0]}`)
    if (FLAGS[name]?.[0] === '' && value !== undefined) throw new UsageError(`--${name} takes no value`)
    if (name === 'watch') watchAt.add(token.index)
    apply(flags, name, value)
  }
  if (flags.watch && flags.paths.includes('-')) throw new UsageError('--watch cannot read stdin (-) again')
  flags.rest = args.filter((_, index) => !watchAt.has(index))
  return flags
}

function apply(flags: Flags, name: string, value: string | undefined): void {
  const { settings } = flags
  const text = value ?? ''
  const refuse = (wanted: string): never => {
    throw new UsageError(`--${name} must be ${wanted}, not "${text}"`)
  }
  const choice = <Word extends string>(...words: Word[]): Word =>
    words.find((word) => word === text) ?? refuse(words.join(' or '))

  switch (name) {
    case 'grep':
      settings.grep = text
      break
    case 'junit':
    case 'coverageConfig':
      settings[name] = text || refuse('the name of a file')
      break
    case 'browser':
      settings.browser = value === undefined || text || refuse('the path of a browser')
      break
    case 'node-arg':
      if (!text.startsWith('-')) refuse('a flag of Node after "=", as in --node-arg=--expose-gc')
      settings.nodeArgs = [settings.nodeArgs ?? [], text].flat()
      break
    case 'only':
      settings.only =
        value === undefined || ((onlyLevel(text) as 'describe' | 'it') ?? refuse('describe or it'))
      break
    case 'bail':
    case 'coverage':
    case 'headed':
      settings[name] = true
      break
    case 'force-exit':
      settings.forceExit = true
      break
    case 'strict-checks':
      settings.strictChecks = true
      break
    case 'update-snapshots':
      flags.updateSnapshots = true
      break
    case 'jobs':
      settings.jobs = /^[1-9]\d{0,8}$/.test(text) ? Number(text) : refuse('a whole number from 1 up')
      break
    case 'timeout':
      settings.timeout = /^\d+$/.test(text) ? Number(text) : refuse('a number of milliseconds')
      break
    case 'isolation':
      settings.isolation = choice('process', 'none')
      break
    case 'reporter':
      settings.reporter = choice('tap', 'spec')
      break
    case 'import':
      settings.import = [settings.import ?? [], text].flat()
      break
    case 'shard': {
      const [index = 0, total = 0] = /^\d+\/\d+$/.test(text) ? text.split('/').map(Number) : []
      flags.shard =
        index >= 1 && index <= total ? { index, total } : refuse('a part and a total, such as 2/4')
      break
    }
    case 'config':
      flags.config = text
      break
    default:
      flags[name as 'watch' | 'help' | 'version'] = true
  }
}
