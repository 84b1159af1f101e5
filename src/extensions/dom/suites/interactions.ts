import type { PageOwner } from '../tab.js'

const KINDS = ['alert', 'confirm', 'prompt'] as const

type Kind = (typeof KINDS)[number]

/** Defines run-dom-tests' globals for dialogs on `globals`, and returns what gives a window its dialogs. */
export function addDialogGlobals(globals: Record<string, unknown>): NonNullable<PageOwner['prepare']> {
  // Older suites read and assign these, so they are looked up at each use.
  const messages = (kind: Kind): unknown[] => globals[`_${kind}_messages_`] as unknown[]
  const responses = (kind: Kind): unknown[] => globals[`_${kind}_responses_`] as unknown[]
  const reset = (): void => {
    for (const kind of KINDS) globals[`_${kind}_messages_`] = []
    for (const kind of KINDS.slice(1)) globals[`_${kind}_responses_`] = []
  }

  for (const kind of KINDS) {
    const title = kind.replace(/^./, (first) => first.toUpperCase())
    globals[`_last_${kind}_message_`] = null
    globals[`_shift${title}Message_`] = () => messages(kind).shift()
    globals[`_${kind}MessagesCount_`] = () => messages(kind).length
    if (kind === 'alert') continue
    globals[`_${kind}_response_`] = null
    globals[`_stub${title}Response_`] = (response: unknown) => {
      // The standing answer of an earlier test must not hide this one.
      globals[`_${kind}_response_`] = null
      responses(kind).push(response)
    }
  }
  globals._resetUserInteractions_ = reset
  reset()

  const dialog = (kind: Kind) => (message: unknown) => {
    globals[`_last_${kind}_message_`] = message
    messages(kind).push(message)
    return kind === 'alert' ? undefined : (globals[`_${kind}_response_`] ?? responses(kind).shift())
  }
  return (window) => Object.assign(window, Object.fromEntries(KINDS.map((kind) => [kind, dialog(kind)])))
}
