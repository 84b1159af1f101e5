import { queueMistake, queuePoint, type Site, siteOf, type Task } from '../../core/run.js'
import { Field } from '../../support/yaml.js'
import { type Case, listCases, type UnreadCase } from './cases.js'
import { type Attempt, judge, sidesOf } from './judge.js'
import { Schedule } from './schedule.js'
import { sqlOf } from './text.js'
import { firstStatementAt } from './tokens.js'

/** A Mumuki SQLite exercise, with the solution to check. */
export interface SqlExercise {
  /** SQL that runs first on every database, such as the schema. */
  extra?: string | undefined
  /** The solution. Only a `display` case passes without one. */
  content?: string | undefined
  /** One case or a list of them, as YAML text or as its data. */
  test: string | object
  /** How long each case may take, in milliseconds: 5000 unless given, and 0 for no limit. */
  timeout?: number | undefined
}

const DEFAULT_TIMEOUT = 5000

let schedule: Schedule | undefined

/**
 * Queues a point for each case of an exercise. The promise resolves when all have run, and never rejects.
 * @example
 * checkSql({ content: 'SELECT 1 + 1 AS sum', test: { type: 'dataset', expected: 'sum\n2' } })
 */
export function checkSql(exercise: SqlExercise): Promise<void> {
  const site = siteOf(checkSql)
  const field = new Field(exercise, { name: 'checkSql' })
  try {
    field.allow(['extra', 'content', 'test', 'timeout'], 'an SQL exercise')
    return queueCases(field, { extra: field.get('extra').text(), content: field.get('content').text() }, site)
  } catch (error) {
    return queueMistake('the SQL exercise can be run', error, site)
  }
}

/** @internal Queues the cases under the exercise's `test`, and throws if there are none to list. */
export function queueCases(exercise: Field, texts: Attempt, site?: Site): Promise<void> {
  const timeout = exercise.get('timeout').milliseconds(DEFAULT_TIMEOUT)
  const attempt = {
    extra: sqlOf(exercise.get('extra'), texts.extra),
    content: sqlOf(exercise.get('content'), texts.content),
  }
  // The schedule is made first, so that its worker starts while the cases are being read.
  schedule ??= new Schedule()
  const add = schedule.add.bind(schedule)
  const isEmpty = firstStatementAt(attempt.content) === undefined

  const bodyOf = (given: Case): ((task: Task) => unknown) => {
    if (isEmpty && !given.mayBeEmpty) return (task) => task.fail({ message: 'the solution is empty' })
    const run = add(sidesOf(given, attempt), timeout)
    return async (task) => {
      const failure = judge(given, await run())
      if (failure) task.fail(failure)
    }
  }
  const queueCase = ({ field, read }: UnreadCase, index: number): Promise<void> => {
    try {
      const given = read()
      // The point has no time limit: the sandbox keeps the time, since it must also stop the worker.
      return queuePoint(`case ${index + 1}: ${given.claim}`, field.site ?? site, bodyOf(given))
    } catch (error) {
      return queueMistake(`case ${index + 1} can be read`, error, field.site ?? site)
    }
  }
  return listCases(exercise.get('test')).map(queueCase).at(-1) as Promise<void>
}
