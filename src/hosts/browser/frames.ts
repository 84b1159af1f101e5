import { type Frame, type Place, shared } from '../../core/host.js'
import { parseStack } from '../stacks.js'
import { LIBRARY_URL, LOCATE_PATH, ORIGIN } from './protocol.js'
import { real } from './real.js'

/** The places that the command has been asked about. It is unset where the command does not serve the page. */
const state = shared('browser places', () => ({ known: undefined as Map<string, Place | null> | undefined }))

/** From now on, has the command say where each place in a served file was written. */
export function askCommandForPlaces(): void {
  state.known = new Map()
}

/** The frames that a user can act on, at their source lines. */
export function readFrames(holder: unknown): Frame[] {
  return parseStack(holder).flatMap(({ name, ...frame }) => {
    const isOwn =
      frame.file === LIBRARY_URL || frame.file.startsWith('eval at ') || frame.file === '<anonymous>'
    const place = isOwn ? null : original(frame)
    // CommonJS runs through `eval`, which the engine gives as the name of each function that has none.
    return place ? { name: name.replace(/^(?:Object\.)?eval$/, '<anonymous>'), ...place } : []
  })
}

/** A place at its line in the source. */
export function locate(place: Place): Place {
  return original(place) ?? place
}

/** The text of a file that the command has named. */
export function readSource(file: string): string | undefined {
  return state.known && (ask<string | null>(`source=${encodeURIComponent(file)}`, null) ?? undefined)
}

/** Where a place was written, or `null` if that is in the library. */
function original(place: Place): Place | null {
  const { known } = state
  if (!known || !place.file.startsWith(`${ORIGIN}/`)) return place
  const query = `url=${encodeURIComponent(place.file)}&line=${place.line}&column=${place.column}`
  const asServed = { ...place, file: place.file.slice(ORIGIN.length + 1) }
  if (!known.has(query)) known.set(query, ask<Place | null>(query, asServed))
  return known.get(query) ?? null
}

/** Synchronously, because a failure is described in one go. A passing test never asks. */
function ask<Answer>(query: string, fallback: Answer): Answer {
  try {
    const request = new real.XMLHttpRequest()
    request.open('GET', `${ORIGIN}${LOCATE_PATH}?${query}`, false)
    request.send()
    return real.parse(request.responseText)
  } catch {
    // The page's Content-Security-Policy may forbid the request.
    return fallback
  }
}
