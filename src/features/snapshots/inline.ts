// Collects the new texts of inline snapshots, and writes them into the source when the run ends.
import { statSync } from 'node:fs'
import { performance } from 'node:perf_hooks'
import { shared } from '../../core/host.js'
import { misuse } from '../../core/matchers.js'
import { atRunEnd, framesOf, now, type Site } from '../../core/run.js'
import { fullPath, isInstalled } from '../../hosts/node/paths.js'
import { bytesOf, CHANGED, replaceFile, reportSaving } from './disk.js'
import { type InlineCall, type Splice, spliceFor } from './splice.js'

/** A source file as it was read, with the changes that wait for it, by the place of their call. */
interface EditedSource {
  bytes: Buffer
  text: string
  splices: Map<string, Splice & { where: string }>
}

const state = shared('inline snapshots', () => ({
  /** The text that each call has asked for, by its place. */
  texts: new Map<string, string>(),
  sources: new Map<string, EditedSource>(),
}))

/** Whether the file was saved after this process began, so that the running code may not be what it holds. */
function isNewerThanRun(path: string): boolean {
  const age = statSync(path).mtimeMs - performance.timeOrigin
  // A time in the future comes from another machine's clock, and says nothing.
  return age > 0 && age < now() + 1000
}

function openSource(path: string): EditedSource {
  const bytes = bytesOf(path)
  if (!bytes) throw new Error('there is no such file')
  if (isInstalled(path)) throw new Error('the call is in an installed package')
  if (isNewerThanRun(path)) throw new Error(CHANGED)
  const text = bytes.toString()
  if (!bytes.equals(Buffer.from(text))) throw new Error('the file is not valid UTF-8. Save it as UTF-8')
  const source: EditedSource = { bytes, text, splices: new Map() }
  state.sources.set(path, source)
  const save = (): string[] => {
    const splices = [...source.splices.values()].sort((left, right) => left.start - right.start)
    const parts = splices.map(
      (splice, at) => text.slice(splices[at - 1]?.end ?? 0, splice.start) + splice.text,
    )
    if (splices.length > 0) replaceFile(path, bytes, parts.join('') + text.slice(splices.at(-1)?.end))
    return splices.map(({ where }) => `wrote the inline snapshot at ${where}`)
  }
  // By then the spies on `fs` are gone.
  atRunEnd(() => reportSaving(path, save))
  return source
}

/** Takes the text for the call at `site`. One that has not changed is noted too, to catch a call with two values. */
export function updateInline(
  site: Site | undefined,
  call: InlineCall,
  text: string,
  hasChanged: boolean,
): void {
  const [frame] = framesOf(site)
  if (!frame) {
    if (hasChanged) throw misuse('cannot write this inline snapshot, since the place of its call is unknown')
    return
  }
  const path = fullPath(frame.file)
  const where = `${frame.file}:${frame.line}`
  // A helper that is given its text passes with many, and needs no writing as long as each is right.
  const place = `${where}:${frame.column} ${call.written}`
  try {
    if ((state.texts.get(place) ?? text) !== text) {
      state.sources.get(path)?.splices.delete(place)
      throw new Error('this one call has two different values. Use toMatchSnapshot in a loop or a helper')
    }
    const isRepeat = state.texts.has(place)
    if (hasChanged && !isRepeat) {
      const source = state.sources.get(path) ?? openSource(path)
      source.splices.set(place, { ...spliceFor(source.text, frame, call, text), where })
    }
    state.texts.set(place, text)
  } catch (error) {
    throw misuse(`cannot write the inline snapshot at ${where}: ${(error as Error).message}`)
  }
}
