import type { Frame } from '../host.js'
import type { Failure } from '../run/results.js'
import { framesOf } from '../sites.js'
import { clip } from '../values/clip.js'
import { escapeLines } from '../values/escape.js'
import { contrast, VALUE_LIMIT } from './contrast.js'
import type { Point } from './document.js'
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
    const message = failure.message ?? 'something was thrown that cannot be printed'
    const [frame] = framesOf(failure.site)
    return located(inWords(message, 'run'), frame)
  }
}

/** A diagnostic with nothing to compare. The message is `actual` too, since tap-difflet shows only that. */
export function inWords(message: string, operator: string, details = message): Diagnostic {
  const fit = (text: string): string => clip(escapeLines(clip(text, 2 * VALUE_LIMIT)), VALUE_LIMIT)
  return { message: fit(message), operator, expected: '', actual: fit(details) }
}

function describe(name: string, failure: Failure): Diagnosis {
  const raised = failure.message === undefined ? failure.thrown : undefined
  const assertion = raised && assertionOf(raised.value)
  const { message = summary(raised?.value), operator, compared, ownWords, thrown } = assertion ?? failure
  const declared = framesOf(failure.site)
  const frames = raised ? framesOf(raised.value) : []
  const place = placeOf(frames, declared[0], assertion !== undefined)

  if (thrown) {
    const lead = raised && !assertion ? '' : `${clip(message, VALUE_LIMIT / 3)}\n`
    const details = lead + printError(thrown.value, VALUE_LIMIT / 2, SHORT_FRAMES)
    const stack = printError(thrown.value, 4 * VALUE_LIMIT, STACK_FRAMES)
    return located(
      { ...inWords(message, lead === '' ? 'throws' : (operator ?? 'throws'), details), stack },
      place,
    )
  }
  const stack = printStack(
    `AssertionError: ${clip(name, VALUE_LIMIT)}`,
    frames.length > 0 ? frames : declared,
  )
  const words = inWords(message, operator ?? 'run')
  if (!compared) return located({ ...words, stack }, place)
  return located({ ...words, ...contrast(compared), ...(ownWords && { aside: words.message }), stack }, place)
}

function located(diagnostic: Diagnostic, frame: Frame | undefined): Diagnosis {
  if (!frame) return { diagnostic }
  const { file, line, column } = frame
  return { diagnostic: { ...diagnostic, at: printFrame(frame) }, place: { file, line, column } }
}

/** The user's own line: in the test's file if the error passed through it, and else the declaration. */
function placeOf(frames: Frame[], declaration: Frame | undefined, isAssertion: boolean): Frame | undefined {
  const own = frames.find(({ file }) => !/(^|[\\/])node_modules[\\/]/.test(file))
  const inTestFile = frames.find(({ file }) => file === declaration?.file)
  return inTestFile ?? (isAssertion ? own : undefined) ?? declaration ?? own ?? frames[0]
}
