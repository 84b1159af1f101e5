// Has test processes log what they use, and reads those logs. `recorder.ts` describes their form.
import {
  copyFileSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
} from 'node:fs'
import { tmpdir } from 'node:os'
import { isAbsolute, join, resolve } from 'node:path'
import { IS_NODE } from '../../hosts/node/ending/intercept.js'
import { builtFile } from '../../hosts/node/paths.js'
import type { EntryKind, UseKind } from './recorder.js'

/** One use, as a kind, a space and a path. */
export type Use = string

/** The kind and the path of a use, or of any entry of a log. */
export function partsOf<Kind extends EntryKind = UseKind>(entry: string): [kind: Kind, path: string] {
  const space = entry.indexOf(' ')
  return [entry.slice(0, space) as Kind, entry.slice(space + 1)]
}

/** The flags under which Node would refuse to load the recorder, or to let it work. */
const RESTRICTED = /--(?:experimental-)?(?:permission|policy)/

/** Whether a process with these flags can be recorded. */
export function canRecord(flags: string[]): boolean {
  return IS_NODE && !RESTRICTED.test(`${flags} ${process.env.NODE_OPTIONS}`)
}

/** A temporary folder with a copy of the recorder, and the logs of one run. */
export class Logs {
  private readonly folder: string
  /** What Node needs in order to log. */
  readonly flag: string

  constructor() {
    const scratch = mkdtempSync(join(tmpdir(), 'tapwright-'))
    process.once('exit', () => rmSync(scratch, { recursive: true, force: true, maxRetries: 3 }))
    // Tools for coverage leave out a folder of this name.
    mkdirSync(join(scratch, 'node_modules'))
    this.folder = join(realpathSync(scratch), 'node_modules')
    const copy = join(this.folder, 'recorder.cjs')
    copyFileSync(builtFile('cli/watch/recorder.js'), copy)
    this.flag = `--require=${copy}`
  }

  /** What each test file has used. Its key is its title under `--jest` and `--vitest`, and otherwise its path. */
  read(cwd: string): Map<string, Use[]> {
    const all = new Map<string, Use[]>()
    for (const name of readdirSync(this.folder).filter((one) => one.endsWith('.log'))) {
      // The system may give one id to several processes in turn, and each then gets the uses of all.
      for (const [key, uses] of parseLog(readFileSync(join(this.folder, name), 'utf8'), cwd))
        all.set(key, [...(all.get(key) ?? []), ...uses])
    }
    return all
  }
}

/** The uses of each file that a process has run. */
export function parseLog(text: string, cwd: string): Map<string, Use[]> {
  const programs: string[] = []
  const files = new Map<string, Use[]>()
  const modules = new Set<string>()
  const ofProcess: Use[] = []
  let current = ofProcess
  for (const entry of text.split('\0').slice(0, -1)) {
    const [kind, path] = partsOf<EntryKind>(entry)
    if (kind === 'program') programs.push(resolve(cwd, path))
    else if (kind === 'start') current = []
    else if (kind === 'end') {
      files.set(path, current)
      current = ofProcess
    } else if (kind === 'module') {
      // An id may also be that of a module of Node's, or have a query.
      for (const file of isAbsolute(path) ? new Set([path, path.replace(/[?#][^\\/]*$/, '')]) : []) {
        modules.add(file)
        current.push(`read ${file}`)
      }
    } else current.push(entry)
  }
  if (files.size === 0) return new Map(programs.map((program) => [program, ofProcess]))
  // Each file has named its own modules. Whatever else the loader has read for one may have served the others too.
  const shared = files.size === 1 ? ofProcess : ofProcess.filter((use) => !modules.has(partsOf(use)[1]))
  return new Map([...files].map(([title, own]) => [title, [...own, ...shared]]))
}
