import { shared } from '../../core/host.js'
import type { Filters, RunSettings } from '../../core/session.js'
import { shortPath } from './paths.js'
import { process } from './real.js'

/** Where a test process reports to. */
export interface Channel {
  protocol: number
  /** The file for the messages. The process creates it, which tells the command that its TAP is not needed. */
  messages: string
  /** The file that is the process's stdout. Without one, a plugin reads stdout, and still gets TAP there. */
  stdout?: string | undefined
}

/** How this process runs its tests. */
export interface Settings extends RunSettings {
  /** The heading of points that have no other. */
  title: string
  /** What is wrong with the arguments, if anything. */
  problem?: string | undefined
  /** Set under the `tapwright` command, which judges "no match" over all files and may kill this one. */
  inSuite?: boolean | undefined
  channel?: Channel | undefined
}

/** What the `tapwright` command passes to a file, as JSON in this environment variable. */
export const SUITE_VARIABLE = 'TAPWRIGHT_SUITE'

/** The contents of `SUITE_VARIABLE`. They apply only to the process that runs `file`. */
export type FileSettings = Omit<Settings, 'problem' | 'inSuite' | 'names'> & { file: string }

// Taken now, because a test may rewrite the arguments to try a command line.
const argv = shared('arguments', () => [...process.argv])

const LEVELS = new Map<string, Filters['only']>([
  ['describe', 'describe'],
  ['it', 'it'],
  ['test', 'it'],
])

/** The level that the text after `--only=` names. */
export function onlyLevel(text: string): Filters['only'] {
  return LEVELS.get(text)
}

/** Whether this is a CI run, where a `.only` is a mistake. */
export function isCi(): boolean {
  return !/^(?:|0|false)$/i.test(process.env.CI ?? '')
}

/** The real path of the file that the process was started with, if there is one. */
export function mainFile(): string | undefined {
  try {
    return require.resolve(argv[1] ?? '')
  } catch {
    return argv[1]
  }
}

/** The settings from this process's arguments and environment. The final reading removes the command's variable. */
export function readSettings(isFinal = true): Settings {
  const [, program, ...args] = argv
  const settings: Settings = {
    title: program ? shortPath(program) : 'tests',
    forbidOnly: isCi(),
    ...readFlags(args),
  }
  const fromCommand: FileSettings | undefined = JSON.parse(process.env[SUITE_VARIABLE] || 'null')
  // A program that a test starts inherits the variable, and must not take it for its own.
  if (!fromCommand || !argv.includes(fromCommand.file)) return settings
  if (isFinal) delete process.env[SUITE_VARIABLE]
  return { ...settings, names: [], ...fromCommand, inSuite: true }
}

/** Picks out our flags. `util.parseArgs` would misread the program's own, whose shapes it cannot know. */
function readFlags(args: string[]): Partial<Settings> {
  // These two take no value, so a group's name may follow them.
  const words = args.filter((arg) => arg !== '--strict-checks' && arg !== '--update-snapshots')
  const firstFlag = words.findIndex((arg) => arg.startsWith('-'))
  const flags: Partial<Settings> = { names: words.slice(0, firstFlag === -1 ? 2 : Math.min(firstFlag, 2)) }
  for (let index = 0; index < args.length && args[index] !== '--'; index++) {
    const [, name, value] =
      /^--(bail$|strict-checks$|update-snapshots$|only|grep)(?:=([\s\S]*))?$/.exec(args[index] as string) ??
      []
    if (name === 'bail') flags.bail = true
    if (name === 'strict-checks') flags.strictChecks = true
    if (name === 'update-snapshots') flags.updateSnapshots = true
    if (name === 'grep') {
      flags.grep = value ?? args[++index]
      if (flags.grep === undefined) flags.problem = '--grep needs the text to look for: --grep TEXT'
    }
    if (name === 'only') {
      flags.only = value === undefined ? 'any' : onlyLevel(value)
      if (!flags.only)
        flags.problem = `--only=${value} is not a level: write --only, --only=describe or --only=it`
    }
  }
  return flags
}
