// The snapshot matchers. Comparing an inline snapshot needs no file, so what reads and writes is loaded later.

import { host } from '../../core/host.js'
import {
  checkEqual,
  expectHooks,
  isPromise,
  type MatcherCall,
  markHandled,
  misuse,
  need,
  type Outcome,
  outcomeOf,
  type Verdict,
} from '../../core/matchers.js'
import { currentRun, currentTest } from '../../core/run.js'
import { hasPrivateState, isObject, isPlain, isThenable, print, SUBSET } from '../../core/values.js'
import { howToUpdate } from './advice.js'
import { withoutIndentation } from './literal.js'
import { type Dialect, keysFor } from './names.js'
import { jestMessageOf, printSnapshot, withProperties } from './print.js'
import type { Keeping } from './store.js'

export { addSerializer } from './print.js'

const OPERATOR = 'snapshot'
/** Only Jest before version 29 named plain objects and arrays. */
const OLD_JEST = /(?:^|[ \n])(?:Object \{|Array \[)/

const store = (): typeof import('./store.js') => host.load(() => require('./store.js'))
const inlineEdits = (): typeof import('./inline.js') => host.load(() => require('./inline.js'))

/** What tells the snapshot matchers apart. */
export interface SnapshotKind {
  name: string
  inline: boolean
  throws: boolean
}

/** The `expect` of `tapwright/jest` adds the rules of the version that it follows. */
type SnapshotCall = MatcherCall & {
  snapshotRules?: { snapshotsHaveOldFormat: boolean; snapshotsShowCauses: boolean }
}

/** Reads a matcher's arguments, which are `properties?, text?, hint?`, and finds its snapshot. */
function open(
  kind: SnapshotKind,
  args: unknown[],
  call?: MatcherCall,
): [Keeping, properties: object | undefined] {
  const { name, inline, throws } = kind
  const properties = !throws && isObject(args[0]) ? args[0] : undefined
  // `undefined` may hold the place of the properties.
  const textAt = properties || (!throws && args.length > 1 && args[0] === undefined) ? 1 : 0
  const rest = args.slice(textAt)
  const wrong = rest.findIndex(
    (arg, index) => arg !== undefined && (typeof arg !== 'string' || index > +inline),
  )
  const takes = `${throws ? '' : 'an object of patterns, '}${inline ? 'a text' : 'a hint'}${throws ? '' : ', both'} or nothing`
  need(wrong === -1, name, takes, rest[wrong])
  const [written, hint] = (inline ? rest : [undefined, ...rest]) as (string | undefined)[]
  const keys = keysFor(args, hint)
  if (!inline) {
    if (!keys)
      throw misuse(`${name} needs a running Tapwright test to name its snapshot: use an inline one here`)
    return [store().keepingOf(keys, call?.flavour), properties]
  }
  const stored = written === undefined ? undefined : withoutIndentation(written)
  const update = (text: string): void =>
    inlineEdits().updateInline(
      call?.site,
      { name, textAt, written, given: args.length },
      text,
      text !== stored,
    )
  return [{ title: 'the inline snapshot', stored, dialect: call?.flavour, update }, properties]
}

/** Whether Jest would have written `stored` for this value, where the snapshot may be one of Jest's. */
function isJestsText(value: unknown, { stored, dialect }: Keeping): boolean {
  if (stored === undefined || dialect === 'vitest') return false
  const prints = (isOld: boolean): boolean =>
    printSnapshot(value, dialect ?? 'vitest', isOld).trim() === stored
  return prints(false) || (OLD_JEST.test(stored) && prints(true))
}

/** Compares a value with its snapshot, or updates that. Of a thrown error, Jest keeps less than Vitest. */
function judge(
  keeping: Keeping,
  values: Record<Dialect, unknown>,
  negated: boolean,
  call?: SnapshotCall,
): Verdict {
  const { title, stored, dialect = 'vitest' } = keeping
  const text = printSnapshot(values[dialect], dialect, call?.snapshotRules?.snapshotsHaveOldFormat).trim()
  // Jest's globals may be serving a suite that was written for Vitest's, so each is read in place of the other.
  const isSame =
    text === stored ||
    // Tapwright 0.3.0 left out the name that a spy has before Vitest 4.
    text.replaceAll('[MockFunction spy]', '[MockFunction]') === stored ||
    isJestsText(values.jest, keeping) ||
    (dialect === 'jest' && printSnapshot(values.vitest, 'vitest').trim() === stored)
  if (negated) {
    const message = `expected a value that differs from ${title}, but got ${print(text)}`
    return isSame ? { operator: `not ${OPERATOR}`, message } : needStored(keeping)
  }
  if (expectHooks.isStrict()) refuseBlank(values[dialect], text)
  // A test that is marked as failing gives a value that is known to be wrong.
  if (currentRun()?.settings.updateSnapshots && !currentTest()?.task.expectsFailure)
    return void keeping.update(isSame ? (stored as string) : text)
  return isSame ? undefined : mismatchWith(title, text, stored)
}

/** The failure of a text that is not the stored one. */
export function mismatchWith(title: string, text: string, stored: string | undefined): Verdict {
  return {
    operator: OPERATOR,
    message: `${title} ${stored === undefined ? 'is missing' : 'differs'}. ${howToUpdate()}`,
    compared: { actual: text, expected: stored ?? '', isPrinted: true },
    ownWords: true,
  }
}

/** Throws if the text would be the same whatever the value holds. */
function refuseBlank(value: unknown, text: string): void {
  // A serializer or `toJSON` may have shown more.
  const isBlank = (part: unknown): boolean =>
    isObject(part) && printSnapshot(part, 'vitest') === `${part.constructor?.name} {}`
  const parts = Array.isArray(value) || isPlain(value) ? Object.values(value) : [value]
  if (parts.some((part) => isPromise(part) && isBlank(part)))
    throw misuse(`an await is missing: the snapshot ${print(text)} holds for any promise`)
  if (parts.length > 0 && parts.every((part) => isBlank(part) && hasPrivateState(part as object))) {
    throw misuse(
      `the snapshot ${print(text)} shows no #private state, so it holds for any such instance. ` +
        'Give the class a toJSON(), or take a snapshot of what its getters give.',
    )
  }
}

/** The verdict behind `.not` on a value that does not match. Without a snapshot, any value would pass. */
function needStored({ title, stored }: Keeping): undefined {
  if (stored === undefined)
    throw misuse(`${title} is missing, and .not never writes one: store it without .not first`)
  return undefined
}

/** `toMatchSnapshot` and `toMatchInlineSnapshot`. */
export function checkValue(
  kind: SnapshotKind,
  actual: unknown,
  args: unknown[],
  negated: boolean,
  call?: MatcherCall,
): Verdict {
  const [keeping, properties] = open(kind, args, call)
  let value = actual
  if (properties) {
    need(isObject(actual), `${kind.name} with properties`, 'an object to check', actual)
    const mismatch = checkEqual(actual, properties, SUBSET)
    if (mismatch) return negated ? needStored(keeping) : mismatch
    value = withProperties(actual, properties)
  }
  return judge(keeping, { jest: value, vitest: value }, negated, call)
}

/** The `toThrowErrorMatching` forms, on a call that has been made. */
export function checkOutcome(
  kind: SnapshotKind,
  outcome: Outcome,
  args: unknown[],
  negated: boolean,
  call?: SnapshotCall,
): Verdict {
  const [keeping] = open(kind, args, call)
  const { threw, value } = outcome
  if (threw) {
    markHandled(value)
    const withCauses = jestMessageOf(value)
    // Tapwright 0.3.0 stored the causes under every version of Jest.
    const hidesCauses =
      call?.snapshotRules?.snapshotsShowCauses === false &&
      printSnapshot(withCauses, 'jest').trim() !== keeping.stored
    return judge(
      keeping,
      { jest: hidesCauses ? (Object(value).message ?? value) : withCauses, vitest: value },
      negated,
      call,
    )
  }
  if (negated) return needStored(keeping)
  return { operator: 'fails', message: `expected it to throw, but it returned ${print(value)}` }
}

/** The `toThrowErrorMatching` forms, on a function. As with `toThrow`, a promise that it returns is waited for. */
export function checkCall(
  kind: SnapshotKind,
  actual: unknown,
  args: unknown[],
  negated: boolean,
  call?: MatcherCall,
): Verdict | Promise<Verdict> {
  return judgeCall(actual, (outcome) => checkOutcome(kind, outcome, args, negated, call))
}

function judgeCall(actual: unknown, judge: (outcome: Outcome) => Verdict): Verdict | Promise<Verdict> {
  need(typeof actual === 'function', 'a snapshot of an error', 'a function to call', actual)
  const outcome = outcomeOf(actual as () => unknown)
  if (outcome.threw || !isThenable(outcome.value)) return judge(outcome)
  return Promise.resolve(outcome.value).then(
    (value) => judge({ threw: false, value }),
    (value) => judge({ threw: true, value }),
  )
}
