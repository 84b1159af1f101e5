// The snapshots of each test file, in `__snapshots__/FILE.snap`.
import { basename, dirname, join } from 'node:path'
import { host, shared } from '../../core/host.js'
import { misuse } from '../../core/matchers.js'
import { atRunEnd, currentFile, currentRun, type FileState } from '../../core/run.js'
import { countOf } from '../../core/values.js'
import { shortPath } from '../../hosts/node/paths.js'
import {
  announceMainThread,
  fromWorkers,
  reportsToMainThread,
  toMainThread,
} from '../../hosts/node/threads/threads.js'
import { decodeText } from '../../support/text.js'
import { bytesOf, replaceFile, reportSaving } from './disk.js'
import type { Dialect, SnapshotKeys } from './names.js'
import { SnapshotOwners, spellOutBreaks } from './owners.js'
import type { SnapFile } from './snap-file.js'

/** The place where one snapshot is kept. */
export interface Keeping {
  /** What a failure calls it. */
  title: string
  stored: string | undefined
  /** Set where the file or the caller says whose conventions apply. */
  dialect: Dialect | undefined
  /** Under `--update-snapshots`, takes the text that the snapshot is to have. */
  update(text: string): void
}

/** What a worker thread has the main thread write, so that each file has one writer. */
interface WorkerUpdates {
  path: string
  dialect: Dialect | undefined
  texts: Map<string, string>
}

const state = shared('snapshot stores', () => ({ stores: new Map<string, SnapStore>(), willSave: false }))

const format = (): typeof import('./snap-file.js') => host.load(() => require('./snap-file.js'))

class SnapStore {
  private readonly name: string
  private readonly bytes: Buffer | undefined
  /** What the file holds, or the error that reading it gave. */
  private readonly read: SnapFile | Error
  private readonly used = new Set<string>()
  /** The texts that `--update-snapshots` has been given, changed or not, each with the names of its test. */
  private readonly updates = new Map<string, { text: string; names?: string[] }>()

  /** There is no `tests` for a file whose tests ran in a worker thread. */
  constructor(
    readonly path: string,
    private readonly tests?: FileState,
  ) {
    this.name = shortPath(path)
    try {
      this.bytes = bytesOf(path)
      const source = this.bytes?.length ? decodeText(this.bytes, this.name) : ''
      this.read =
        source === ''
          ? { source, entries: new Map(), comments: [] }
          : format().parseSnapFile(source, this.name)
    } catch (error) {
      this.read = error as Error
    }
  }

  private get file(): SnapFile {
    if (this.read instanceof Error) throw misuse(this.read.message)
    return this.read
  }

  keepingOf(keys: SnapshotKeys, flavour: Dialect | undefined): Keeping {
    const { file } = this
    file.dialect ??= flavour ?? 'vitest'
    const { dialect, entries } = file
    const spelt = (key: string): string =>
      dialect === 'jest' && !entries.has(key) ? spellOutBreaks(key) : key
    const present = spelt(keys[dialect])
    const former = spelt(keys.former[dialect])
    // An update moves an entry from its former key to the present one.
    const key =
      entries.has(former) && !entries.has(present) && !currentRun()?.settings.updateSnapshots
        ? former
        : present
    this.used.add(key)
    const update = (text: string): void => this.update(key, text, keys.names)
    return { title: `the snapshot "${key}"`, stored: entries.get(key)?.text, dialect, update }
  }

  private update(key: string, text: string, names?: string[]): void {
    if ((this.updates.get(key)?.text ?? text) !== text) {
      if (!names) this.updates.delete(key)
      throw misuse(`the snapshot "${key}" was given two different values: write the matcher once for each`)
    }
    this.updates.set(key, { text, names })
    saveAtRunEnd()
  }

  takeFromWorker({ dialect, texts }: WorkerUpdates): string[] {
    this.file.dialect ??= dialect
    for (const [key, text] of texts) this.update(key, text)
    return []
  }

  /** The keys that no test has used, nor would have if it had run. */
  obsoleteKeys(): string[] {
    if (this.read instanceof Error || fromWorkers.hadTests) return []
    const owners = new SnapshotOwners(this.tests?.tests ?? [], this.read.dialect ?? 'vitest')
    return [...this.read.entries.keys()].filter((key) => !this.used.has(key) && !owners.mayBeNeeded(key))
  }

  /** Writes the changes, and gives a line for each. */
  save(): string[] {
    // The tests that needed a damaged file have already said so.
    if (this.read instanceof Error && this.tests?.incomplete) return []
    const { file, name } = this
    const owners = new SnapshotOwners(this.tests?.tests ?? [], file.dialect ?? 'vitest')
    const texts = this.certainUpdates(owners)
    if (reportsToMainThread) {
      toMainThread().send('snapshots', {
        path: this.path,
        dialect: file.dialect,
        texts,
      } satisfies WorkerUpdates)
      return []
    }
    const unused = this.tests
      ? [...file.entries.keys()].filter((key) => !this.used.has(key) && !this.updates.has(key))
      : []
    const isWhole = !this.tests?.incomplete && !fromWorkers.hadTests
    const removed = isWhole ? unused.filter((key) => !owners.mayBeNeeded(key)) : []
    if (texts.size + removed.length > 0) {
      const changes = new Map([...texts, ...removed.map((key) => [key, undefined] as const)])
      const text = format().editSnapFile(file, changes)
      replaceFile(this.path, this.bytes, text && this.asSaved(text))
    }
    const why = fromWorkers.hadTests ? 'tests ran in a worker thread' : 'not every test ran and passed'
    const kept = unused.length - removed.length
    return [
      ...[...texts.keys()].map((key) => `wrote the snapshot "${key}" to ${name}`),
      ...removed.map((key) => `removed the unused snapshot "${key}" from ${name}`),
      ...(kept > 0 ? [`kept ${countOf(kept, 'snapshot')} that no test used in ${name}, since ${why}`] : []),
    ]
  }

  /** `text` with the byte-order mark and the line ends that the file has now. */
  private asSaved(text: string): string {
    const before = this.bytes?.toString() ?? ''
    const mark = before.startsWith('\ufeff') ? '\ufeff' : ''
    return mark + (before.includes('\r\n') ? text.replaceAll('\n', '\r\n') : text)
  }

  /** The new texts of the entries whose owner is known. The others are a failure. */
  private certainUpdates(owners: SnapshotOwners): Map<string, string> {
    const texts = new Map<string, string>()
    for (const [key, { text, names }] of this.updates) {
      if (this.file.entries.get(key)?.text === text) continue
      if (!names || !owners.isInDoubt(key, names)) texts.set(key, text)
      else {
        const name = `cannot write the snapshot "${key}" to ${this.name}`
        const why =
          'several tests have this name, and not all of them ran and passed, so the entry may be that of another'
        currentRun()?.fail(name, { message: `${name}: ${why}. Run them all, or give each a name of its own` })
      }
    }
    return texts
  }
}

function storeAt(path: string, tests?: FileState): SnapStore {
  if (!state.stores.has(path)) state.stores.set(path, new SnapStore(path, tests))
  return state.stores.get(path) as SnapStore
}

function storeOf(file: FileState): SnapStore | undefined {
  const { path, snapshotPath } = file
  return path
    ? storeAt(snapshotPath ?? join(dirname(path), '__snapshots__', `${basename(path)}.snap`), file)
    : undefined
}

/** Where files share a process, one may declare a test long after the next has begun. So all are saved last. */
function saveAtRunEnd(): void {
  if (state.willSave) return
  state.willSave = true
  atRunEnd(() => {
    for (const updates of (fromWorkers.messages.get('snapshots') ?? []) as WorkerUpdates[])
      reportSaving(updates.path, () => storeAt(updates.path).takeFromWorker(updates))
    for (const store of state.stores.values()) reportSaving(store.path, () => store.save())
  })
}

/** The snapshot of the current file with one of these keys. The file's header says which, or else `flavour`. */
export function keepingOf(keys: SnapshotKeys, flavour: Dialect | undefined): Keeping {
  const store = storeOf(currentFile())
  if (!store)
    throw misuse('this test is in no file, so there is no place for its snapshot: use an inline one')
  return store.keepingOf(keys, flavour)
}

/** The keys of the stored snapshots that the tests of a file, which has ended, have no use for. */
export function obsoleteKeysOf(file: FileState): string[] {
  return storeOf(file)?.obsoleteKeys() ?? []
}

/** Has the current file's unused snapshots removed in the end, if all of it ran and passed. */
export function sweepAtFileEnd(): void {
  // Where files share the command's process, the flag may have come from its config.
  announceMainThread(true)
  storeOf(currentFile())
  saveAtRunEnd()
}
