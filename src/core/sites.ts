import { type Frame, host, type Place } from './host.js'

const FRAMES: unique symbol = Symbol.for('tapwright.frames')

/**
 * Where something happened in the user's code: a captured stack, or frames that are given as data. Either is
 * only read when a failure is printed, so a passing test pays for neither.
 */
export interface Site {
  stack?: unknown
  [FRAMES]?: () => Frame[]
}

/** The line that called `callee`. One frame is all that a failure needs, and more would be slow. */
export function siteOf(callee: (...args: never[]) => unknown, frames = 1): Site {
  return host.stacks.capture(callee, frames)
}

/** The line of a check that has failed, with the calls that led there, since it may be in a helper. */
export function siteOfFailure(callee: (...args: never[]) => unknown): Site {
  return siteOf(callee, 10)
}

/** Taking a frame costs more than all else that a simple test does, so only this many declarations get one. */
const FRAMES_FOR = 3000
let declarations = 0

/** The line that called `callee` to declare `body`. In a very large file it is nothing, and `siteOfBody` serves. */
export function siteOfDeclaration(callee: (...args: never[]) => unknown, body: unknown): Site | undefined {
  const canFindLater = ++declarations > FRAMES_FOR && typeof body === 'function' && host.stacks.find
  return canFindLater ? undefined : siteOf(callee)
}

/** Where a function is written. That is only looked up if a failure needs it. */
export function siteOfBody(body: unknown): Site {
  return siteFrom(() => {
    const place = host.stacks.find?.(body as object)
    return place ? framesOf(siteAt(place)) : []
  })
}

/** The whole stack at this moment. */
export function wholeStack(): Site {
  return siteOf(wholeStack, 100)
}

/** The site with these frames. */
export function siteFrom(frames: () => Frame[]): Site {
  return { [FRAMES]: frames }
}

/** A place that no stack leads to, such as a line of a YAML file. */
export function siteAt(place: Place): Site {
  return siteFrom(() => [{ name: '<anonymous>', ...host.stacks.locate(place) }])
}

/** Has a failure show `site` in place of the stack of `error`. By default that is the whole stack. */
export function placed<Thrown extends object>(error: Thrown, site: Site = wholeStack()): Thrown {
  Reflect.defineProperty(error, FRAMES, { value: () => framesOf(site), configurable: true })
  return error
}

/** The frames of an error or a site that a user can act on. Never throws. */
export function framesOf(holder: unknown): Frame[] {
  try {
    return (holder as Site | undefined)?.[FRAMES]?.() ?? host.stacks.read(holder)
  } catch {
    return []
  }
}
