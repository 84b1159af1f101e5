// What differs when the command runs on Deno or Bun. Both drop flags of Node without a word.
import { spawnSync } from 'node:child_process'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import type { ResolvedConfig } from '../../features/config.js'
import { Resolver } from '../../loader/resolve/resolver.js'
import { UsageError } from './usage.js'

const IS_DENO = 'deno' in process.versions
/** The flags of Node that Deno has too, and those that it takes for V8. */
const OF_DENO = /^--(?:conditions=|env-file|inspect(?:-brk|-wait)?(?:=|$))/
const OF_V8 = /^--(?:expose[-_]gc$|max[-_]old[-_]space[-_]size=|stack[-_]size=)/
/** What Deno gives to a program that is started as if it were Node. */
const LIKE_NODE = ['run', '-A', '--unstable-bare-node-builtins', '--unstable-detect-cjs']

/** Throws for a flag for Node that would have no effect here. */
export function checkRuntime({ nodeArgs, plugins }: ResolvedConfig): void {
  // A runner may start the files with Node.
  if (plugins.some(({ runner }) => runner)) return
  const flags = nodeArgs.filter((word) => word.startsWith('-'))
  const ofBun: string[] = IS_DENO || flags.length === 0 ? [] : bunsHelp().split(/[\s,=]+/)
  for (const flag of flags) {
    const isKnown = IS_DENO
      ? OF_DENO.test(flag) || OF_V8.test(flag)
      : ofBun.includes(flag.split('=')[0] as string)
    if (!isKnown)
      throw new UsageError(
        `--node-arg=${flag} does not work on ${IS_DENO ? 'Deno' : 'Bun'}: run the command with Node`,
      )
  }
}

const bunsHelp = (): string => spawnSync(process.execPath, ['--help'], { encoding: 'utf8' }).stdout

/** The arguments for Deno that do what these do for Node. Deno translates them itself, unless one is `--import`. */
export function argsForDeno(args: string[], cwd: string): string[] {
  if (!args.includes('--import')) return args
  const resolver = new Resolver({ conditions: ['deno', 'node'] })
  const rest = [...args]
  const own: string[] = []
  const forV8: string[] = []
  while (rest[0]?.startsWith('-')) {
    const flag = rest.shift() as string
    if (OF_DENO.test(flag)) own.push(flag)
    else if (OF_V8.test(flag)) forV8.push(flag)
    // That is our loader of TypeScript, which Deno does not need.
    else if (flag === '--require') rest.shift()
    else if (flag === '--import') {
      const file = resolver.resolve(rest.shift() as string, join(cwd, '[import]'), 'import')
      own.push(`--preload=${pathToFileURL(file)}`)
    }
  }
  return [...LIKE_NODE, ...own, ...(forV8.length > 0 ? [`--v8-flags=${forV8}`] : []), ...rest]
}
