import { type Failure, queueMistake, queuePoint, type Site, siteOf } from '../../core/run.js'
import { findPeer } from '../../support/peer.js'
import { Field } from '../../support/yaml.js'
import { ask } from './answer.js'
import { blaming, listExpectations, readExpectation } from './expectations.js'
import { checkFolding } from './folding.js'
import { type Language, languageOfFile, loadLanguage } from './language.js'
import { parseProgram, type Reader, toReader } from './parse.js'
import type { Program } from './program.js'
import { type Query, toQuery } from './query.js'
import type { Rule } from './rule.js'
import type { Parser } from './tree.js'
import { claim, complaint } from './wording.js'

/** A solution, and what is expected of its code. */
export interface CodeExercise {
  source: string
  /** Mulang's YAML text, its list of `{ binding, inspection }`, or rules. */
  expectations: string | readonly (Rule | { binding?: string | undefined; inspection: string })[]
  /** JavaScript unless given. */
  language?: Language | undefined
  /** For a language that has no parser here. */
  parser?: Parser | undefined
}

/**
 * Queues a point for each expectation. The promise resolves when all have run, and never rejects.
 * @example
 * checkCode({ source: 'double n = n * 2', language: 'haskell', expectations: [{ inspection: 'Declares:double' }] })
 */
export function checkCode(exercise: CodeExercise): Promise<void> {
  const site = siteOf(checkCode)
  const field = new Field(exercise, { name: 'checkCode' })
  try {
    field.allow(['source', 'expectations', 'language', 'parser'], 'a code exercise')
    return queueExpectations(field, field.get('source').text(), site)
  } catch (value) {
    return queueMistake('the code exercise can be run', value, site)
  }
}

/** @internal Queues the exercise's `expectations`, and throws if there are none to list. */
export function queueExpectations(exercise: Field, source: string, site?: Site): Promise<void> {
  const reader = readerOf(exercise, source)
  const list = exercise.get('expectations')
  const { entries, exceptions } = listExpectations(list.data())
  if (entries.length === 0) {
    if (exceptions === 0)
      throw list.error('there is nothing to check: list at least one inspection under expectations')
    return queuePoint('the solution meets its expectations', list.site ?? site, (task) =>
      task.skip('there is nothing to check: Except: only switches off a smell of Mulang'),
    )
  }

  const parse = async (): Promise<Program | Error> => {
    try {
      if (reader.language) {
        await loadLanguage(reader.language)
        checkFolding(exercise.get('source'), reader.language)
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
      const query = blaming(entry.get('inspection'), () => toQuery(rule, reader.language))
      return queuePoint(claim(query, rule.expected), entry.site ?? site, async (task) => {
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

function readerOf(exercise: Field, source: string): Reader {
  const language = exercise.get('language')
  const name = language.value ?? impliedLanguage(exercise.get('source_file').text(), source)
  return blaming(language.given ? language : exercise, () => toReader(name, exercise.get('parser').value))
}

/** A `.ts` file that holds plain JavaScript can be read without the package for TypeScript. */
function impliedLanguage(file: string, source: string): Language | undefined {
  const language = languageOfFile(file)
  if (language !== 'typescript' || findPeer('@sveltejs/acorn-typescript')) return language
  try {
    return parseProgram(source, { language: 'javascript' }).language
  } catch {
    return language
  }
}

function judge(program: Program | Error, query: Query, expected: boolean): Failure | undefined {
  if (program instanceof Error) return { message: program.message }
  // It would pass every rule that starts with `Not:`.
  if (program.isEmpty) return { message: 'the solution is empty' }
  const message = complaint(query, ask(program, query), expected)
  return message === undefined ? undefined : { operator: 'inspection', message }
}
