import { clip } from '../../../core/values.js'
import type { Field } from '../../../support/yaml.js'

/** The keys of a case that hold code, which YAML must leave as it is written. */
export const EXPRESSION_KEYS = ['run', 'gives']

/** One case of an exercise. */
export interface RunCase {
  name: string
  run: string
  /** Unset if `run` should fail. */
  gives: string | undefined
}

/** Reads an item of an exercise's `test`, and throws if it is written wrongly. */
export function readCase(field: Field): RunCase {
  field.allow(['name', 'run', 'gives', 'fails'], 'a case')
  const [run, gives] = EXPRESSION_KEYS.map((key) => codeIn(field.get(key)))
  const fails = field.get('fails').value ?? false
  if (run === undefined) throw field.error('this case runs nothing: write an expression after "run:"')
  if (typeof fails !== 'boolean') throw field.get('fails').error('write true or false for fails')
  if (fails && gives !== undefined)
    throw field.error('a case cannot both give a value and fail: keep gives or fails')
  if (!fails && gives === undefined)
    throw field.error('this case checks nothing: write the value after "gives:", or "fails: true"')
  const name =
    textIn(field.get('name')) ||
    `${inBrief(run)} ${gives === undefined ? 'fails' : `gives ${inBrief(gives)}`}`
  return { name, run, gives }
}

/** An expression on one short line, for a name or a message. */
export function inBrief(code: string): string {
  return clip(code.replace(/\s*\n\s*/g, ' '), 100)
}

function textIn(field: Field): string {
  const { value } = field
  return typeof value === 'number' || typeof value === 'boolean' ? String(value) : field.text().trim()
}

function codeIn(field: Field): string | undefined {
  // An accent may be saved as one character or as two, and the solution may come from another editor.
  return textIn(field).normalize() || undefined
}
