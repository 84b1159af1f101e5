import { countOf } from '../../core/values.js'
import type { Answer } from './answer.js'
import type { Query } from './query.js'
import type { CodeNode } from './tree.js'

/** A query as a sentence for a learner, such as `double does not use a loop`. */
export function asSentence({ name, inspection, binding, target }: Query, holds: boolean): string {
  const isAboutAll = typeof inspection !== 'function' && inspection.readsText
  const subject = (isAboutAll ? '' : binding.path.join('.')) || 'the solution'
  if (typeof inspection === 'function')
    return `${subject} ${holds ? 'passes' : 'does not pass'} ${name}${target.text === '*' ? '' : `:${target.text}`}`
  const { verb, noun, named } = inspection
  const some = `${holds ? noun : noun.replace('something', 'anything')} ${target.qualifier}`.trimEnd()
  const object = target.exact === undefined ? some : named + target.exact
  return `${subject} ${holds ? `${verb}s` : `does not ${verb}`} ${object}`
}

/** Why an answer is not the one expected, or nothing if it is. */
export function failureMessage(
  query: Query,
  { holds, evidence }: Answer,
  expected: boolean,
): string | undefined {
  if (holds === expected) return undefined
  // An exercise may ask for only a signature, so it is no help to say that the function is missing.
  if (holds === undefined && expected && query.subject !== query.binding.path) return asSentence(query, false)
  if (holds === undefined) return `the solution does not declare ${query.subject.join('.')}`
  const place = evidence?.line === undefined ? '' : ` on line ${evidence.line}`
  if (holds) return asSentence(query, true) + (place && `,${place}`)
  return asSentence(query, false) + (evidence ? `: ${evidence.name}${place} is ${describe(evidence)}` : '')
}

function describe({ kind, arity }: CodeNode): string {
  const noun = `${kind === 'attribute' ? 'an' : 'a'} ${kind}`
  if (arity === undefined) return noun
  const returning =
    kind === 'method' || kind === 'predicate' ? '' : ` that returns ${kind === 'function' ? 'a' : 'no'} value`
  return `${noun} with ${countOf(arity, 'parameter')}${returning}`
}
