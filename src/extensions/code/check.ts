import { type Failure, queueMistake, queuePoint, type Site, siteOf } from '../../core/extension.js'
import { Field } from '../files/yaml.js'
import { parseProgram } from './analyse.js'
import { blaming, listExpectations, readExpectation } from './expectations.js'
import type { Program } from './program.js'
import { ask, type Query, toQuery } from './query.js'
import type { Rule } from './rule.js'
import type { Parser } from './tree.js'
import { claim, complaint } from './wording.js'

/** A solution, and what is expected of its code. */
export interface CodeExercise {
  source: string
  /** Mulang's YAML text, its list of `{ binding, inspection }`, or rules. */
  expectations: string | readonly (Rule | { binding?: string | undefined; inspection: string })[]
  /** For a language other than JavaScript. */
  parser?: Parser | undefined
}

/** Queues a point for each expectation. The promise resolves when all have run, and never rejects. */
export function checkCode(exercise: CodeExercise): Promise<void> {
  const site = siteOf(checkCode)
  const field = new Field(exercise, { name: 'checkCode' })
  try {
    field.allow(['source', 'expectations', 'parser'], 'a code exercise')
    return queueExpectations(field, field.get('source').text(), site)
  } catch (value) {
    return queueMistake('the code exercise can be run', value, site)
  }
}

/** @internal Queues the exercise's `expectations`, and throws if there are none to list. */
export function queueExpectations(exercise: Field, source: string, site?: Site): Promise<void> {
  const list = exercise.get('expectations')
  const entries = listExpectations(list.data())
  if (entries.length === 0)
    throw list.error('there is nothing to check: list at least one inspection under expectations')

  let program: Program | Error | undefined
  const judge = (query: Query, expected: boolean): Failure | undefined => {
    program ??= parseOrError(source, exercise.get('parser').value as Parser | undefined)
    if (program instanceof Error) return { message: program.message }
    // It would pass every rule that starts with `Not:`.
    if (program.isEmpty) return { message: 'the solution is empty' }
    const message = complaint(query, ask(program, query), expected)
    return message === undefined ? undefined : { operator: 'inspection', message }
  }
  const queueEntry = (entry: Field, index: number): Promise<void> => {
    try {
      const rule = readExpectation(entry)
      const query = blaming(entry.get('inspection'), () => toQuery(rule))
      return queuePoint(claim(query, rule.expected), entry.site ?? site, (task) => {
        const failure = judge(query, rule.expected)
        if (failure) task.fail(failure)
      })
    } catch (value) {
      return queueMistake(`expectation ${index + 1} can be read`, value, entry.site ?? site)
    }
  }
  return entries.map(queueEntry).at(-1) as Promise<void>
}

function parseOrError(source: string, parser: Parser | undefined): Program | Error {
  try {
    return parseProgram(source, parser)
  } catch (error) {
    return error as Error
  }
}
