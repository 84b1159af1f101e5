import { host } from '../../../core/host.js'
import { type Failure, queueMistake, queuePoint, type Site } from '../../../core/run.js'
import { clipBoth } from '../../../core/values.js'
import { cleanText } from '../../../support/text.js'
import type { Field } from '../../../support/yaml.js'
import { checkFolding } from '../folding.js'
import type { Language } from '../language.js'
import { EXPRESSION_KEYS, inBrief, type RunCase, readCase } from './cases.js'
import { haskellEngine } from './haskell.js'
import { javascriptEngine, typescriptEngine } from './javascript.js'
import { prologEngine } from './prolog.js'
import type { CaseOutcome, ExerciseCode, SolutionEngine } from './protocol.js'
import { Runner } from './runner.js'

const DEFAULT_TIMEOUT = 5000

/** Each throws if its engine is not installed. */
const ENGINES: Record<Language, (code: ExerciseCode) => SolutionEngine> = {
  javascript: javascriptEngine,
  typescript: typescriptEngine,
  haskell: haskellEngine,
  prolog: prologEngine,
}

/** Queues a point for each case under the exercise's `test`, and throws if there is none. */
export function queueCases(
  exercise: Field,
  code: ExerciseCode,
  language: Language,
  site?: Site,
): Promise<void> {
  const timeout = exercise.get('timeout').milliseconds(DEFAULT_TIMEOUT) || Number.POSITIVE_INFINITY
  const test = exercise.get('test')
  const fields = test.data(EXPRESSION_KEYS).items()
  if (fields.length === 0) throw test.error('there is no case to run: write at least one under test')

  const cases: RunCase[] = []
  const createRunner = async (): Promise<Runner | string> => {
    if (code.source.trim() === '') return 'the solution is empty'
    try {
      for (const key of ['source', 'extra']) await checkFolding(exercise.get(key), language)
      const [source = '', extra = ''] = [code.source, code.extra].map((text) => cleanText(text).normalize())
      const engine = host.load(() => ENGINES[language]({ source, extra }))
      return new Runner(engine, cases, timeout)
    } catch (error) {
      return (error as Error).message
    }
  }
  let created: Promise<Runner | string> | undefined
  const queueCase = (field: Field, index: number): Promise<void> => {
    try {
      const given = readCase(field)
      cases.push(given)
      // The point has no time limit: the runner keeps the time, since it must also stop the process.
      return queuePoint(given.name, field.site ?? site, async (task) => {
        created ??= createRunner()
        const runner = await created
        if (typeof runner === 'string') return task.fail({ message: runner })
        const failure = judge(given, await runner.outcomeOf(given))
        const { note } = runner.engine
        if (failure) task.fail(note ? { ...failure, message: `${failure.message}\n${note}` } : failure)
      })
    } catch (error) {
      return queueMistake(`case ${index + 1} can be read`, error, field.site ?? site)
    }
  }
  return fields.map(queueCase).at(-1) as Promise<void>
}

function judge({ run, gives }: RunCase, outcome: CaseOutcome): Failure | undefined {
  // With a verb in front, no reporter takes a printed value for data of its own.
  const mismatch = (message: string, actual: string, expected: string): Failure => {
    const compared = { actual, expected, repeatsMessage: true }
    const operator = gives === undefined ? 'fails' : 'gives'
    return { message: `${inBrief(run)}: ${message}`, operator, compared, ownWords: true }
  }
  switch (outcome[0]) {
    case 'same':
      return undefined
    case 'different': {
      const [, actual, expected, where] = outcome
      const [got, wanted] = clipBoth(actual, expected, 200)
      const detail = where
        ? ` (${where})`
        : actual === expected
          ? ', which prints the same but is not equal'
          : ''
      return mismatch(`expected ${wanted}, got ${got}${detail}`, `gives ${actual}`, `gives ${expected}`)
    }
    case 'value':
      return mismatch(`expected it to fail, got ${inBrief(outcome[1])}`, `gives ${outcome[1]}`, 'fails')
    case 'raised': {
      if (gives === undefined) return undefined
      const error = outcome[1] || 'an error without a message'
      const message = `expected ${inBrief(gives)}, but it failed with ${error}`
      return mismatch(message, `fails with ${error}`, `gives ${gives}`)
    }
    default:
      return { message: outcome[1] }
  }
}
