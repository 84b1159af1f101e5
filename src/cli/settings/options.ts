// The one table of options. The flags, the config keys, the help and what a test process is told all come from it.

import type { RunSettings } from '../../core/session.js'
import type { Config } from '../../features/config.js'
import { isTerminal } from '../../hosts/node/output/output.js'
import { onlyLevel } from '../../hosts/node/settings.js'
import { listOf } from '../../support/lists.js'
import { BOOLEAN, isRecord, TEXT, TEXTS, type ValueCheck } from './usage.js'

/** One part of a suite that is split over machines. `index` counts from 1. */
export interface Shard {
  index: number
  total: number
}

/** The options that are flags, but no config keys. */
export interface CommandLineOptions {
  /** In a config, this would make every snapshot pass. */
  updateSnapshots?: boolean
  /** The lines that paths came with, as in `cart.test.js:42`. */
  lines?: RunSettings['lines']
  shard?: Shard
  config?: string
  jest?: boolean
  vitest?: boolean
  watch?: boolean
  /** The commit or the branch to compare with, or `true` for the last commit. */
  changed?: string | true
  /** These stand for Node's flags of the same names, with the port if one is given. */
  inspect?: string | true
  inspectBrk?: string | true
  help?: boolean
  version?: boolean
}

/** The name of an option, which is also its config key if it has one. */
export type OptionKey = keyof Config | keyof CommandLineOptions

/** How an option is written on the command line. */
export interface Flag {
  /** Without its dashes. */
  name: string
  /** The letter of its short form. */
  short?: string
  /**
   * What follows the name in the help. After a space the value is required, and may be the next argument. After
   * `=` or `[=` it must be attached. Without this, the flag takes no value.
   */
  value?: string
  help: string
  /**
   * Gives the option's value, or `undefined` if the text is wrong. By default the value is the text, and `true`
   * for a flag that has none.
   */
  parse?(text: string | undefined): unknown
  /** What the text must be, for the error. By default it is what the config key must be. */
  wanted?: string
}

/** A row of the table. */
export interface Option {
  flag?: Flag
  /** What the value in a config must be. Without this, the option is no config key. */
  check?: ValueCheck
  /** Gives the value where neither a flag nor the config has one. */
  fallback?(): unknown
  /** Whether the value is a list. A flag then adds to the config's items, and can be repeated. */
  isList?: true
  /** Whether the process or the page that runs a test file is told the value. */
  reachesTests?: true
}

const FIVE_MINUTES = 300_000

const oneOf = (wanted: string, ...values: unknown[]): ValueCheck => [
  wanted,
  (value) => values.includes(value),
]

const choice = (...words: string[]): Pick<Flag, 'value' | 'parse' | 'wanted'> => ({
  value: ` ${words.join('|')}`,
  parse: (text) => words.find((word) => word === text),
  wanted: words.join(' or '),
})

const numberLike =
  (pattern: RegExp) =>
  (text = ''): number | undefined =>
    pattern.test(text) ? Number(text) : undefined

const FILE_NAME: Pick<Flag, 'value' | 'parse' | 'wanted'> = {
  value: ' FILE',
  parse: (text) => text || undefined,
  wanted: 'the name of a file',
}

function parseShard(text = ''): Shard | undefined {
  const [index = 0, total = 0] = /^\d+\/\d+$/.test(text) ? text.split('/').map(Number) : []
  return index >= 1 && index <= total ? { index, total } : undefined
}

/** In the order of the help. */
const TABLE: Record<OptionKey, Option> = {
  include: { check: TEXTS, isList: true },
  lines: { reachesTests: true },
  exclude: {
    check: [
      'a glob, a RegExp or a list of them',
      (value) => listOf(value).every((item) => typeof item === 'string' || item instanceof RegExp),
    ],
    isList: true,
  },
  grep: {
    flag: { name: 'grep', short: 't', value: ' TEXT', help: 'Run the tests whose full name contains TEXT' },
    check: TEXT,
    reachesTests: true,
  },
  only: {
    flag: {
      name: 'only',
      value: '[=describe|it]',
      help: 'Run only what is marked with .only',
      parse: (text) => text === undefined || onlyLevel(text),
      wanted: 'describe or it',
    },
    check: oneOf("true, false, 'describe' or 'it'", true, false, 'describe', 'it'),
    reachesTests: true,
  },
  bail: { flag: { name: 'bail', help: 'Stop at the first failure' }, check: BOOLEAN, reachesTests: true },
  strictChecks: {
    flag: { name: 'strict-checks', help: 'Fail tests that pass without checking what was meant' },
    check: BOOLEAN,
    reachesTests: true,
  },
  updateSnapshots: {
    flag: { name: 'update-snapshots', short: 'u', help: 'Write snapshots instead of comparing with them' },
    reachesTests: true,
  },
  jobs: {
    flag: {
      name: 'jobs',
      value: ' N',
      help: 'Run N files at a time (default: the cores)',
      parse: numberLike(/^[1-9]\d{0,8}$/),
    },
    check: ['a whole number from 1 up', (value) => Number.isInteger(value) && Number(value) >= 1],
    fallback: () => require('node:os').availableParallelism(),
  },
  isolation: {
    flag: {
      name: 'isolation',
      ...choice('process', 'none'),
      help: 'A process for each file (default), or one for all',
    },
    check: oneOf("'process' or 'none'", 'process', 'none'),
    fallback: () => 'process',
  },
  timeout: {
    flag: {
      name: 'timeout',
      value: ' MS',
      help: `Fail a file after MS (default: ${FIVE_MINUTES}; 0: never)`,
      parse: numberLike(/^\d+$/),
    },
    check: ['a number of milliseconds', (value) => typeof value === 'number' && value >= 0],
    fallback: () => FIVE_MINUTES,
  },
  forceExit: {
    flag: { name: 'force-exit', help: 'End a finished file that open handles keep alive' },
    check: BOOLEAN,
    reachesTests: true,
  },
  import: {
    flag: { name: 'import', value: ' MODULE', help: 'Load MODULE before the tests (repeatable)' },
    check: TEXTS,
    isList: true,
  },
  nodeArgs: {
    flag: {
      name: 'node-arg',
      value: '=FLAG',
      help: 'Pass FLAG to Node in each test process (repeatable)',
      parse: (text) => (text?.startsWith('-') ? text : undefined),
      wanted: 'a flag of Node after "=", as in --node-arg=--expose-gc',
    },
    check: TEXTS,
    isList: true,
  },
  inspect: { flag: { name: 'inspect', value: '[=PORT]', help: 'Open each test process to a debugger' } },
  inspectBrk: {
    flag: { name: 'inspect-brk', value: '[=PORT]', help: 'The same, and wait for it at the start' },
  },
  browser: {
    flag: {
      name: 'browser',
      value: '[=PATH]',
      help: 'Run the files in Chrome, Chromium or Edge',
      parse: (text) => (text === '' ? undefined : (text ?? true)),
      wanted: 'the path of a browser',
    },
    check: ['true, false or the path of a browser', (value) => BOOLEAN[1](value) || TEXT[1](value)],
  },
  headed: {
    flag: { name: 'headed', help: 'With --browser, show the results and stay open' },
    check: BOOLEAN,
  },
  shard: {
    flag: {
      name: 'shard',
      value: ' 2/4',
      help: 'Run the second of four parts of the files',
      parse: parseShard,
      wanted: 'a part and a total, such as 2/4',
    },
  },
  reporter: {
    flag: { name: 'reporter', ...choice('tap', 'spec'), help: 'Default: spec on a terminal, tap in a pipe' },
    check: [
      "'tap', 'spec' or what createReporter returns",
      (value) => value === 'tap' || value === 'spec' || isRecord(value),
    ],
    fallback: () => (isTerminal() ? 'spec' : 'tap'),
  },
  junit: { flag: { name: 'junit', ...FILE_NAME, help: 'Also write the results as JUnit XML' }, check: TEXT },
  coverage: { flag: { name: 'coverage', help: 'Measure coverage with c8' }, check: BOOLEAN },
  coverageConfig: {
    flag: { name: 'coverageConfig', ...FILE_NAME, help: 'Read the options for coverage from FILE' },
    check: TEXT,
  },
  plugins: { check: ['a list of plugins', Array.isArray], isList: true },
  config: { flag: { name: 'config', ...FILE_NAME, help: 'Default: tapwright.config.{js,mjs,cjs,ts}' } },
  jest: { flag: { name: 'jest', help: 'Run a Jest suite, with its config and its flags' } },
  vitest: { flag: { name: 'vitest', help: 'The same for a Vitest suite' } },
  watch: { flag: { name: 'watch', help: 'Run again when a file changes' } },
  changed: {
    flag: {
      name: 'changed',
      value: '[=REF]',
      help: "Run the files that git's changes can affect",
      parse: (text) => (text === '' ? undefined : (text ?? true)),
      wanted: 'a commit or a branch',
    },
  },
  help: { flag: { name: 'help', short: 'h', help: 'Show this help' } },
  version: { flag: { name: 'version', short: 'v', help: 'Show the version' } },
}

/** An option with its name. */
export type NamedOption = Option & { key: OptionKey }

/** Every option. */
export const OPTIONS = Object.entries(TABLE).map(([key, option]) => ({ key, ...option }) as NamedOption)
