// What is done only for Hugs, which stops at the first error in a module and knows less than GHC.
import { randomUUID } from 'node:crypto'
import type { RunCase } from './cases.js'

/** Ends each failure, since the solution may be right. */
export const HUGS_NOTE =
  'This ran on Hugs, which knows less Haskell than GHC, and whose Int has 32 bits. Install GHC to be sure.'

/** Hugs has no default for the type of `head []` or `reverse []`, so these are tried in turn. */
export const DEFAULT_TYPES = ['()', '[()]', 'Maybe ()']

/** The errors that an expression has at the prompt just as it has them in a module. */
const CERTAIN = /^ERROR - ((?:Undefined (?!qualified)|Type error|Cannot infer instance).*)/s

/** A session at the prompt of Hugs. */
interface Survey {
  args: string[]
  input: string
  /** What Hugs said as it loaded the solution. If that failed, its answers say nothing about the cases. */
  loadingIn(output: string): string
  errorsIn(output: string): Map<RunCase, string>
}

/** Asks for the type of each case, which finds in one process the errors that would take a process each. */
export function surveyOf(cases: readonly RunCase[]): Survey {
  const prompt = randomUUID()
  return {
    // `-r` renames `$$`, which at the prompt stands for the last expression.
    args: [`-p${prompt}`, `-r${prompt}`, 'Solution.hs'],
    input: cases.map((each) => `:type ${questionFor(each)}\n`).join(''),
    loadingIn: (output) => output.split(prompt)[0]?.replace('Type :? for help', '') ?? '',
    errorsIn(output) {
      // The last answer may have been cut off.
      const answers = output.split(prompt).slice(1, -1)
      const errors = new Map<RunCase, string>()
      for (const [index, each] of cases.entries()) {
        const error = CERTAIN.exec(answers[index] ?? '')?.[1]
        // The question as a whole is not what the user wrote.
        if (error) errors.set(each, error.replace(/\n.*Expression *: (?:\(.*,)?show .*/, ''))
      }
      return errors
    },
  }
}

/** The prompt takes one line. Lines can be joined unless they have a comment or a block, whose layout matters. */
function questionFor({ run, gives }: RunCase): string {
  const parts = (gives === undefined ? [run] : [run, gives]).map((code) => `(${code})`)
  const shown = `Prelude.show ${parts[0]}`
  const question = gives === undefined ? shown : `(${parts.join(' Prelude.== ')}, ${shown})`
  const hasLayout = question.includes('\n') && /--|\b(?:let|of|do)\b/.test(question)
  return hasLayout ? '()' : question.replaceAll('\n', ' ')
}
