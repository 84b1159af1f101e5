// Coverage on Deno. It writes V8's counts for each script to a file, but not the code that they refer to, which for
// TypeScript is in its cache.
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { homedir } from 'node:os'
import { join, sep } from 'node:path'
import { fileURLToPath } from 'node:url'
import { isInstalled } from '../../../hosts/node/paths.js'
import { kindOf } from '../../files/kinds.js'
import type { ProcessProfile, ScriptProfile } from './formats.js'

/** The code that Deno ran for a file, and the way back to the source if that is another text. */
interface Compiled {
  /** The lengths that the code can have. */
  lengths: number[]
  map?: { data: unknown; lineLengths: number[] }
}

const MAP_COMMENT = '//# sourceMappingURL=data:application/json;base64,'

/** Measures this process, for which `DENO_COVERAGE_DIR` comes too late. The function that it returns writes the counts. */
export function profileDeno(folder: string): () => Promise<void> {
  const { Session }: typeof import('node:inspector/promises') = require('node:inspector/promises')
  const session = new Session()
  session.connect()
  const started = Promise.all([
    session.post('Profiler.enable'),
    session.post('Profiler.startPreciseCoverage', { callCount: true, detailed: true }),
  ])
  return async () => {
    await started
    const { result } = await session.post('Profiler.takePreciseCoverage')
    session.disconnect()
    for (const script of result.filter(({ url }) => url.startsWith('file:')))
      writeFileSync(join(folder, `command-${script.scriptId}.json`), JSON.stringify(script))
  }
}

/** Rewrites Deno's files in the form that Node gives them. It returns the reason for each file that it had to drop. */
export function convertDenoProfiles(folder: string): Record<string, string> {
  const compiled = new Map<string, Compiled | undefined>()
  const measured = new Set<string>()
  for (const path of readdirSync(folder).map((name) => join(folder, name))) {
    const script = readScript(path)
    if (!script) continue
    const profile: ProcessProfile = { result: [script] }
    const file = script.url.startsWith('file:') && fileURLToPath(script.url)
    if (file && !isInstalled(file)) {
      // V8 has no counts for an empty file, and one that has gone is in no report.
      if (!compiled.has(file) && statSync(file, { throwIfNoEntry: false })?.size)
        compiled.set(file, compiledOf(file))
      const code = compiled.get(file)
      // For a CommonJS file, Deno also runs a module of its own under the same name.
      if (!code || !fits(script, code)) {
        rmSync(path)
        continue
      }
      measured.add(file)
      if (code.map) profile['source-map-cache'] = { [script.url]: code.map }
    }
    writeFileSync(path, JSON.stringify(profile))
  }
  const reason = `the code that Deno ran is neither this file nor its copy in ${cacheFolder()}. If a runner sets DENO_DIR, set it for the command too`
  return Object.fromEntries(
    [...compiled.keys()].filter((file) => !measured.has(file)).map((file) => [file, reason]),
  )
}

function readScript(path: string): ScriptProfile | undefined {
  try {
    const { scriptId, url, functions } = JSON.parse(readFileSync(path, 'utf8'))
    return { scriptId, url, functions }
  } catch {
    // A process that was killed leaves half a file, and `deno test` adds reports of its own.
    return undefined
  }
}

/** Whether these are the counts of that code. A script that ran before measuring began has no range to tell by. */
function fits({ functions: [whole] }: ScriptProfile, { lengths }: Compiled): boolean {
  const range = whole?.ranges[0]
  if (whole?.functionName !== '' || range?.startOffset !== 0) return true
  // The difference of one is a byte-order mark.
  return lengths.some((length) => Math.abs(range.endOffset - length) <= 1)
}

function compiledOf(file: string): Compiled | undefined {
  if (kindOf(file) !== 'typescript') return { lengths: [readFileSync(file, 'utf8').length] }
  // On Windows the drive letter is a folder there.
  const cached = join(cacheFolder(), 'gen', 'file', `${sep === '/' ? file : file.replace(':', '')}.js`)
  const text = existsSync(cached) ? readFileSync(cached, 'utf8') : ''
  const length = text.lastIndexOf(MAP_COMMENT)
  if (length === -1) return undefined
  const encoded = text.slice(length + MAP_COMMENT.length).split('\n')[0] as string
  const lineLengths = text
    .slice(0, length)
    .split('\n')
    .map((line) => line.length)
  // CommonJS is run with the comment that has its map, and a module without it.
  const lengths = [length, length + MAP_COMMENT.length + encoded.length]
  return { lengths, map: { data: JSON.parse(Buffer.from(encoded, 'base64').toString()), lineLengths } }
}

/** The folder that `deno info` calls DENO_DIR. */
function cacheFolder(): string {
  const { DENO_DIR, XDG_CACHE_HOME, LOCALAPPDATA } = process.env
  const usual = join(homedir(), process.platform === 'darwin' ? 'Library/Caches' : '.cache')
  return DENO_DIR || join(XDG_CACHE_HOME || (process.platform === 'win32' && LOCALAPPDATA) || usual, 'deno')
}
