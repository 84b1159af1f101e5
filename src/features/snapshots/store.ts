// The snapshots of each test file, in `__snapshots__/FILE.snap`.
import { basename, dirname, join } from 'node:path'
import { host, shared } from '../../core/host.js'
import { misuse } from '../../core/matchers.js'
import { currentFile } from '../../core/run.js'
import { countOf } from '../../core/values.js'
import { shortPath } from '../../hosts/node/paths.js'
import { decodeText } from '../../support/text.js'
import { bytesOf, replaceFile, saveAtFileEnd } from './disk.js'
import type { Keeping } from './matchers.js'
import { type Dialect, entryOf, type SnapshotKeys } from './names.js'
import type { SnapFile } from './snap-file.js'

const stores = shared('snapshot stores', () => new WeakMap<object, SnapStore>())

const format = (): typeof import('./snap-file.js') => host.load(() => require('./snap-file.js'))

class SnapStore {
  private readonly name: string
  private bytes: Buffer | undefined
  /** What the file holds, or the error that reading it gave. */
  private readonly read: SnapFile | Error
  private readonly used = new Set<string>()
  /** The texts that `--update-snapshots` has been given, changed or not. */
  private readonly updates = new Map<string, string>()
  private willSave = false

  constructor(private readonly path: string) {
    this.name = shortPath(path)
    try {
      this.bytes = bytesOf(path)
      const text = this.bytes?.length ? decodeText(this.bytes, this.name) : ''
      this.read = text === '' ? { entries: new Map() } : format().parseSnapFile(text, this.name)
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
    // Jest spells out the line breaks in a name, which it did not do before version 30.
    const isSpeltOut = dialect === 'jest' && !entries.has(keys.jest)
    const key = isSpeltOut ? keys.jest.replaceAll('\r', '\\r').replaceAll('\n', '\\n') : keys[dialect]
    const title = `the snapshot "${key}"`
    this.used.add(key)
    const update = (text: string): void => {
      if ((this.updates.get(key) ?? text) !== text)
        throw misuse(`${title} was given two different values: write the matcher once for each`)
      this.updates.set(key, text)
      this.saveLater()
    }
    return { title, stored: entries.get(key), dialect, update }
  }

  saveLater(): void {
    if (this.willSave) return
    this.willSave = true
    saveAtFileEnd(this.path, (whole) => {
      this.willSave = false
      // The tests that needed a damaged file have already said so.
      return this.read instanceof Error && !whole ? [] : this.save(whole)
    })
  }

  private save(whole: boolean): string[] {
    const { file, name } = this
    const { header, dialect = 'vitest' } = file
    const written = [...this.updates].filter(([key, text]) => file.entries.get(key) !== text)
    const unused = [...file.entries.keys()].filter((key) => !this.used.has(key))
    const removed = whole ? unused : []
    if (written.length + removed.length > 0) {
      const entries = new Map([...file.entries, ...written])
      for (const key of removed) entries.delete(key)
      const { HEADERS, printSnapFile } = format()
      const text = this.asSaved(printSnapFile(header ?? HEADERS[dialect], entries))
      replaceFile(this.path, this.bytes, entries.size > 0 ? text : undefined)
      file.entries = entries
      this.bytes = bytesOf(this.path)
    }
    const kept = `kept ${countOf(unused.length, 'snapshot')} that no test used in ${name}, since not every test ran and passed`
    return [
      ...written.map(([key]) => `wrote the snapshot "${key}" to ${name}`),
      ...removed.map((key) => `removed the unused snapshot "${key}" from ${name}`),
      ...(unused.length > removed.length ? [kept] : []),
    ]
  }

  /** `text` with the byte-order mark and the line ends that the file has now. */
  private asSaved(text: string): string {
    const before = this.bytes?.toString() ?? ''
    const mark = before.startsWith('\ufeff') ? '\ufeff' : ''
    return mark + (before.includes('\r\n') ? text.replaceAll('\n', '\r\n') : text)
  }
}

function currentStore(): SnapStore | undefined {
  const file = currentFile()
  const { path } = file
  if (!path) return undefined
  return entryOf(
    stores,
    file,
    () => new SnapStore(join(dirname(path), '__snapshots__', `${basename(path)}.snap`)),
  )
}

/** The snapshot of the current file with one of these keys. The file's header says which, or else `flavour`. */
export function keepingOf(keys: SnapshotKeys, flavour: Dialect | undefined): Keeping {
  const store = currentStore()
  if (!store)
    throw misuse('this test is in no file, so there is no place for its snapshot: use an inline one')
  return store.keepingOf(keys, flavour)
}

/** Has the current file's unused snapshots removed when it ends, if all of it ran and passed. */
export function sweepAtFileEnd(): void {
  currentStore()?.saveLater()
}
