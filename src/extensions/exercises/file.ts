import { dirname, resolve } from 'node:path'
import { shortPath } from '../../hosts/node/paths.js'
import { readText } from '../../support/text.js'
import { type Field, readYaml } from '../../support/yaml.js'
import { EXPRESSION_KEYS } from '../code/running/cases.js'

const SQL_KEYS = ['content', 'content_file']
const CODE_KEYS = ['source', 'source_file', 'expectations', 'language']
const SHARED_KEYS = ['extra', 'extra_file', 'test', 'timeout']

/** Declares the points of a `*.test.yml` file, which holds an SQL exercise or a code exercise. */
export async function runExerciseFile(path: string): Promise<void> {
  const name = shortPath(path)
  const exercise = readYaml(readText(path, name), name, path, EXPRESSION_KEYS)
  const has = (key: string): boolean => exercise.get(key).value !== undefined
  const textOf = (key: string): string => readPart(exercise, key, dirname(path))

  if (SQL_KEYS.some(has) || (SHARED_KEYS.some(has) && !CODE_KEYS.some(has))) {
    exercise.allow([...SHARED_KEYS, ...SQL_KEYS], 'an SQL exercise')
    const { queueCases }: typeof import('../sql/check.js') = require('../sql/check.js')
    void queueCases(exercise, { extra: textOf('extra'), content: textOf('content') })
  } else if (CODE_KEYS.some(has)) {
    exercise.allow([...CODE_KEYS, ...SHARED_KEYS], 'a code exercise')
    const { queueExercise }: typeof import('../code/check.js') = require('../code/check.js')
    void queueExercise(exercise, { source: textOf('source'), extra: textOf('extra') })
  } else {
    throw exercise.error(
      'this is not an exercise: write the keys extra, content and test for SQL, or source with expectations or test for code',
    )
  }
}

/** The text under `key`, or that of the file which `key_file` names. */
function readPart(exercise: Field, key: string, folder: string): string {
  const field = exercise.either(key, `${key}_file`)
  if (!exercise.get(`${key}_file`).given) return field.text()
  const path = resolve(folder, field.text())
  try {
    return readText(path, shortPath(path))
  } catch (error) {
    throw field.error(`cannot read ${key}_file. ${(error as Error).message}`)
  }
}
