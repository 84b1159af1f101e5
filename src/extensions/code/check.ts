import { host } from '../../core/host.js'
import { type Failure, queueMistake, queuePoint, type Site, siteOf } from '../../core/run.js'
import { findPeer } from '../../support/peer.js'
import { Field } from '../../support/yaml.js'
import { ask } from './answer.js'
import { listExpectations, readExpectation, withPlaceOf } from './expectations.js'
import { checkFolding } from './folding.js'
import { type Language, languageOfFile, loadLanguage } from './language.js'
import { parseProgram, type Reader, toReader } from './parse.js'
import type { Program } from './program.js'
import { type Query, toQuery } from './query.js'
import type { Rule } from './rule.js'
import type { ExerciseCode } from './running/protocol.js'
import type { Parser } from './tree.js'
import { asSentence, failureMessage } from './wording.js'

/** An expression to evaluate beside the solution, and what it should come to. */
export interface CodeCase {
  name?: string | undefined
  /** An expression in the solution's language. For Prolog, a goal. */
  run: string
  /** An expression for the value. For Prolog, `true`, `false` or the list of solutions, such as `[X = a, X = b]`. */
  gives?: string | number | boolean | undefined
  /** In place of `gives`: the expression should raise an error. */
  fails?: boolean | undefined
}

/** A solution, with what is expected of its code, what it should compute, or both. */
export interface CodeExercise {
  source: string
  /** Code in the same language that the solution and the cases can use. Expectations do not inspect it. */
  extra?: string | undefined
  /** Mulang's YAML text, its list of `{ binding, inspection }`, or rules. */
  expectations?: string | readonly (Rule | { binding?: string | undefined; inspection: string })[] | undefined
  /** One case or a list of them, as YAML text or as data. */
  test?: string | CodeCase | readonly CodeCase[] | undefined
  /** How long each case may take, in milliseconds: 5000 unless given, and 0 for no limit. */
  timeout?: number | undefined
  /** JavaScript unless given. */
  language?: Language | undefined
  /** For a language that has no parser here. */
  parser?: Parser | undefined
}

/**
 * Queues a point for each expectation and each case. The promise resolves when all have run, and never rejects.
 * @example
 * checkCode({ source: 'double n = n * 2', language: 'haskell', expectations: [{ inspection: 'Declares:double' }] })
 * checkCode({ source: 'const double = (n) => n * 2', test: [{ run: 'double(2)', gives: '4' }] })
 */
export function checkCode(exercise: CodeExercise): Promise<void> {
  const site = siteOf(checkCode)
  const field = new Field(exercise, { name: 'checkCode' })
  try {
    field.allow(
      ['source', 'extra', 'expectations', 'test', 'timeout', 'language', 'parser'],
      'a code exercise',
    )
    return queueExercise(
      field,
      { source: field.get('source').text(), extra: field.get('extra').text() },
      site,
    )
  } catch (value) {
    return queueMistake('the code exercise can be run', value, site)
  }
}

/** @internal Queues the exercise's `expectations` and then its cases, and throws if there is nothing to check. */
export function queueExercise(exercise: Field, code: ExerciseCode, site?: Site): Promise<void> {
  const { source } = code
  const reader = readerOf(exercise, code)
  const [test, timeout] = [exercise.get('test'), exercise.get('timeout')]
  if (test.value === undefined) {
    if (timeout.given) throw timeout.error('timeout is for cases: list them under test, or leave it out')
    return queueExpectations(exercise, source, reader, site)
  }
  if (exercise.get('expectations').data().items().length > 0)
    void queueExpectations(exercise, source, reader, site)
  if (!reader.language)
    throw test.error('only a known language can be run: write language in place of parser')
  const { queueCases }: typeof import('./running/queue.js') = host.load(() => require('./running/queue.js'))
  return queueCases(exercise, code, reader.language, site)
}

function queueExpectations(exercise: Field, source: string, reader: Reader, site?: Site): Promise<void> {
  const list = exercise.get('expectations')
  const { entries, exceptions } = listExpectations(list.data())
  if (entries.length === 0) {
    if (exceptions === 0)
      throw list.error(
        'there is nothing to check: list at least one inspection under expectations, or one case under test',
      )
    return queuePoint('the solution meets its expectations', list.site ?? site, (task) =>
      task.skip('there is nothing to check: Except: only switches off a smell of Mulang'),
    )
  }

  const parse = async (): Promise<Program | Error> => {
    try {
      if (reader.language) {
        await loadLanguage(reader.language)
        await checkFolding(exercise.get('source'), reader.language)
      }
      return parseProgram(source, reader)
    } catch (error) {
      return error as Error
    }
  }
  let parsed: Promise<Program | Error> | undefined
  const queueEntry = (entry: Field, index: number): Promise<void> => {
    try {
      const rule = readExpectation(entry)
      const query = withPlaceOf(entry.get('inspection'), () => toQuery(rule, reader.language))
      return queuePoint(asSentence(query, rule.expected), entry.site ?? site, async (task) => {
        parsed ??= parse()
        const failure = judge(await parsed, query, rule.expected)
        if (failure) task.fail(failure)
      })
    } catch (value) {
      return queueMistake(`expectation ${index + 1} can be read`, value, entry.site ?? site)
    }
  }
  return entries.map(queueEntry).at(-1) as Promise<void>
}

function readerOf(exercise: Field, code: ExerciseCode): Reader {
  const language = exercise.get('language')
  const name = language.value ?? impliedLanguage(exercise.get('source_file').text(), code)
  return withPlaceOf(language.given ? language : exercise, () => toReader(name, exercise.get('parser').value))
}

/** A `.ts` file that holds plain JavaScript can be read without the package for TypeScript. */
function impliedLanguage(file: string, { source, extra }: ExerciseCode): Language | undefined {
  const language = languageOfFile(file)
  if (language !== 'typescript' || findPeer('@sveltejs/acorn-typescript')) return language
  try {
    for (const text of [source, extra]) parseProgram(text, { language: 'javascript' })
    return 'javascript'
  } catch {
    return language
  }
}

function judge(program: Program | Error, query: Query, expected: boolean): Failure | undefined {
  if (program instanceof Error) return { message: program.message }
  // It would pass every rule that starts with `Not:`.
  if (program.isEmpty) return { message: 'the solution is empty' }
  const message = failureMessage(query, ask(program, query), expected)
  return message === undefined ? undefined : { operator: 'inspection', message }
}
