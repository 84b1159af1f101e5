import { resolve } from 'node:path'
import { parseArgs } from 'node:util'
import type { Config } from '../../features/config.js'
import { realPath } from '../../support/files.js'
import { listOf } from '../../support/lists.js'
import type { ProjectFlags } from '../projects/flags.js'
import { type CommandLineOptions, type Flag, type NamedOption, OPTIONS } from './options.js'
import { nearest, UsageError } from './usage.js'

/** The command line, understood. */
export interface Flags extends CommandLineOptions {
  paths: string[]
  /** The flags that are config keys too. */
  settings: Config
  /** The arguments without `--watch`. */
  rest: string[]
  /** What is meant for Jest or Vitest. */
  forProjects?: ProjectFlags
}

type FlagOption = NamedOption & { flag: Flag }

/** Several of these may have one key, and are then different ways to write that option. */
const FLAGS = OPTIONS.filter((option): option is FlagOption => option.flag !== undefined)

const needsValue = ({ value }: Flag): boolean => value?.startsWith(' ') === true

/** What `--help` prints. */
export function helpText(): string {
  const lines = FLAGS.map(({ flag: { name, short, value = '', help } }) => {
    const spellings = `${short ? `-${short}, ` : ''}--${name}${value}`
    return `  ${spellings.padEnd(26)}${help}`
  })
  return `Usage: tapwright [flags] [files, folders or globs]

Runs test files and prints one TAP document. With no path it runs every
*.test.* and *.spec.* file. A .tap file, or - for stdin, is read as results.
cart.test.js:42 runs the test or group that holds that line.

${lines.join('\n')}

Exit code: 0 if all passed, 1 after a failure, 2 for wrong usage.
`
}

/** Reads the arguments, and throws a `UsageError` for any that is wrong. */
export function parseFlags(args: string[]): Flags {
  const [flavour, other] = (['jest', 'vitest'] as const).filter((name) => args.includes(`--${name}`))
  if (!flavour) return parseOwnFlags(args)
  if (other) throw new UsageError('--jest and --vitest cannot be used together')
  const { takeProjectFlags }: typeof import('../projects/flags.js') = require('../projects/flags.js')
  const { own, flags: forProjects } = takeProjectFlags(args, flavour)
  const flags = parseOwnFlags(own)
  // As in `vitest run`.
  const command = flavour === 'vitest' && /^(?:run|watch)$/.test(flags.paths[0] ?? '') && flags.paths.shift()
  forProjects.patterns.push(...flags.paths)
  forProjects.changed = flags.changed
  if (flags.lines?.length === forProjects.patterns.length)
    forProjects.exactFiles = flags.paths.map((path) => realPath(resolve(path)))
  // The flag that comes last wins.
  return {
    ...flags,
    forProjects,
    watch: flags.watch || command === 'watch',
    rest: [...args.filter((arg) => arg !== command), '--no-watch'],
  }
}

function parseOwnFlags(args: string[]): Flags {
  const options = Object.fromEntries(
    FLAGS.map(({ flag }) => [
      flag.name,
      { type: needsValue(flag) ? 'string' : 'boolean', ...(flag.short && { short: flag.short }) } as const,
    ]),
  )
  // Not strict, because `--only` may or may not have a value, and the errors here say more.
  const { tokens, positionals } = parseArgs({ args, options, strict: false, tokens: true })
  const flags: Flags = { paths: positionals, settings: {}, rest: [] }
  const watchAt = new Set<number>()
  for (const token of tokens) {
    if (token.kind !== 'option') continue
    const option = optionFor((args[token.index] as string).replace(/=[\s\S]*/, ''))
    const isNextFlag = !token.inlineValue && token.value?.startsWith('--')
    // `parseArgs` takes the `=` of `-t=text` for part of the value.
    const text = /^-\w=/.test(args[token.index] as string) ? args[token.index]?.slice(3) : token.value
    const value = parseValue(option, isNextFlag ? undefined : text)
    const target = option.check ? flags.settings : flags
    Reflect.set(
      target,
      option.key,
      option.isList ? [...listOf(Reflect.get(target, option.key)), value] : value,
    )
    if (option.key === 'watch') watchAt.add(token.index)
  }
  if (flags.watch && flags.paths.includes('-')) throw new UsageError('--watch cannot read stdin (-) again')
  flags.rest = args.filter((_, index) => !watchAt.has(index))
  addInspector(flags)
  if (!flags.paths.some((path) => /:\d+:?$/.test(path))) return flags
  const { takeLines }: typeof import('./lines.js') = require('./lines.js')
  return { ...flags, ...takeLines(flags.paths) }
}

/** Passes `--inspect` and `--inspect-brk` on to Node. */
function addInspector({ inspect, inspectBrk, settings }: Flags): void {
  const port = inspectBrk ?? inspect
  if (port === undefined) return
  const flag = `${inspectBrk ? '--inspect-brk' : '--inspect'}${port === true ? '' : `=${port}`}`
  settings.nodeArgs = [...listOf(settings.nodeArgs), flag]
  // Only one process at a time can have the port.
  settings.jobs ??= 1
}

/** `typed` is a flag with its dashes, and without its value. */
function optionFor(typed: string): FlagOption {
  const option = FLAGS.find(
    ({ flag: { name, short } }) => typed === `--${name}` || (short && typed === `-${short}`),
  )
  if (option) return option
  const names = FLAGS.map(({ flag }) => flag.name)
  const meant = nearest(typed.replace(/^-+/, ''), names)
  throw new UsageError(`there is no flag ${typed}. Did you mean --${meant}? See tapwright --help`)
}

function parseValue({ flag, check }: FlagOption, text: string | undefined): unknown {
  const { name } = flag
  if (needsValue(flag) && text === undefined)
    throw new UsageError(`--${name} needs a value: --${name}${flag.value}`)
  if (flag.value === undefined && text !== undefined) throw new UsageError(`--${name} takes no value`)
  const value = flag.parse ? flag.parse(text) : (text ?? true)
  if (value === undefined)
    throw new UsageError(`--${name} must be ${flag.wanted ?? check?.[0]}, not "${text ?? ''}"`)
  return value
}
