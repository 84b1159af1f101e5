import type { Frame } from '../host.js'
import type { Failure } from '../run/results.js'
import { framesOf } from '../sites.js'
import { clip } from '../values/clip.js'
import { mismatchOf } from '../values/mismatch.js'
import { contrast, fitted, VALUE_LIMIT } from './contrast.js'
import type { Point } from './document.js'
import { quoteCode } from './source.js'
import { printSubject } from './subject.js'
import { assertionOf, printError, printFrame, printStack, summary } from './thrown.js'
import type { Diagnostic } from './yaml.js'

type Diagnosis = Pick<Point, 'diagnostic' | 'place'>

const STACK_FRAMES = 20
const SHORT_FRAMES = 4

/** What to print for a failure, and where it happened. Never throws, whatever the values do when they are read. */
export function diagnose(name: string, failure: Failure): Diagnosis {
  try {
    return describe(name, failure)
  } catch {
    const { message = 'something was thrown that cannot be printed' } =
      mismatchOf(failure.thrown?.value) ?? failure
    const [frame] = framesOf(failure.site)
    return located(inWords(message, 'run'), frame)
  }
}

/** A diagnostic with nothing to compare. The message is `actual` too, since tap-difflet shows only that. */
export function inWords(message: string, operator: string, details = message): Diagnostic {
  return { message: fitted(message), operator, expected: '', actual: fitted(details) }
}

function describe(name: string, failure: Failure): Diagnosis {
  const raised = failure.message === undefined ? failure.thrown : undefined
  const assertion = raised && assertionOf(raised.value)
  const {
    message = summary(raised?.value),
    operator,
    compared,
    ownWords,
    thrown,
    subject,
  } = assertion ?? failure
  const declared = framesOf(failure.site)
  const frames = raised ? framesOf(raised.value) : []
  const place = placeOf(frames, declared[0], assertion !== undefined)

  if (thrown) {
    const lead = raised && !assertion ? '' : `${clip(message, VALUE_LIMIT / 3)}\n`
    const details = lead + printError(thrown.value, VALUE_LIMIT / 2, SHORT_FRAMES)
    const stack = printError(thrown.value, 4 * VALUE_LIMIT, STACK_FRAMES)
    const words = inWords(message, lead === '' ? 'throws' : (operator ?? 'throws'), details)
    // The details have the frames already.
    const origin = lead === '' ? frames.slice(0, 1).find(isOwn) : place
    return located(adding({ ...words, stack }, [origin && printCode(origin)]), place)
  }
  const callers = frames.length > 0 ? frames : declared
  const stack = printStack(`AssertionError: ${clip(name, VALUE_LIMIT)}`, callers)
  const words = { ...inWords(message, operator ?? 'run'), stack }
  // Any other failure is about a whole test, whose first lines say nothing.
  const isCheck = compared !== undefined || (operator !== undefined && operator !== 'timeout')
  if (!isCheck) return located(words, place)
  const told = compared
    ? { ...words, ...contrast(compared, words.message, ownWords) }
    : { ...words, recap: subject && printSubject(subject, operator) }
  return located(adding(told, printTrail(callers, declared[0])), place)
}

/** Adds lines to what tap-difflet shows: to the words if there is nothing else, and otherwise after the block. */
function adding(diagnostic: Diagnostic, parts: (string | undefined)[]): Diagnostic {
  const key = diagnostic.expected === '' && !diagnostic.recap ? 'actual' : 'recap'
  return { ...diagnostic, [key]: [diagnostic[key], ...parts].filter(Boolean).join('\n') }
}

/** The code of a failed check, and if that is in a helper, the calls that led there from the test. */
function printTrail(callers: Frame[], test: Frame | undefined): string[] {
  const trail = callers.filter(isOwn).slice(0, SHORT_FRAMES)
  if (!trail[0]) return []
  // After an `await` or from deep down, the stack may not reach the test's file.
  const inTestFile = [...callers, test].find((frame) => frame?.file === test?.file)
  if (inTestFile && !trail.includes(inTestFile)) trail.push(inTestFile)
  const frames = trail.length > 1 ? trail.map((frame) => `    at ${printFrame(frame)}`) : []
  return [printCode(trail[0]), ...frames]
}

function printCode(frame: Frame): string {
  const code = quoteCode(frame)
  return code && `> ${code}`
}

function isOwn({ file }: Frame): boolean {
  return !/(^|[\\/])node_modules[\\/]/.test(file)
}

function located(diagnostic: Diagnostic, frame: Frame | undefined): Diagnosis {
  if (!frame) return { diagnostic }
  const { file, line, column } = frame
  return { diagnostic: { ...diagnostic, at: printFrame(frame) }, place: { file, line, column } }
}

/** The user's own line: in the test's file if the error passed through it, and else the declaration. */
function placeOf(frames: Frame[], declaration: Frame | undefined, isAssertion: boolean): Frame | undefined {
  const own = frames.find(isOwn)
  const inTestFile = frames.find(({ file }) => file === declaration?.file)
  return inTestFile ?? (isAssertion ? own : undefined) ?? declaration ?? own ?? frames[0]
}
