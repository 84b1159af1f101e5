import { shared } from '../shared.js'

const hints = shared('wait hints', () => new Set<() => string | undefined>())

/**
 * Lets an extension explain a test that never ends, as a fake clock can. `hint` is asked when the queue gives up
 * on a step, and answers with a sentence or with nothing. The returned function removes it.
 */
export function addWaitHint(hint: () => string | undefined): () => void {
  hints.add(hint)
  return () => void hints.delete(hint)
}

/** What the extensions have to say about a step that never ended. */
export function waitHints(): string[] {
  return [...hints].flatMap((hint) => hint() ?? [])
}
