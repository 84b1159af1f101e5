import { misuse } from '../../core/matchers.js'
import { print } from '../../core/values.js'

/** One question about a source, with the answer that it should have. */
export interface Rule {
  /** Such as `UsesLoop`. */
  inspection: string
  /** `*` or nothing for the whole program, `name`, or `Intransitive:name`. */
  binding?: string | undefined
  /** The target: `name`, `=name`, `~part`, `^except` or `*`. */
  args?: { name?: string | undefined } | undefined
  expected: boolean
}

/** @internal The part of a program that a rule is about. The whole of it has an empty path. */
export interface Binding {
  path: string[]
  transitive: boolean
}

/** @internal Reads `[Not:]Name[:target]` as a rule. */
export function toRule(text: string, binding = '*'): Rule {
  // The text that SourceContains looks for may end in a space, or have several lines.
  const [, not, inspection, name] =
    /^\s*(Not:)?(SourceContains):(.+?)\n*$/s.exec(text) ?? /^(Not:)?(\w+)(?::(.+))?$/.exec(text.trim()) ?? []
  if (inspection === undefined)
    throw misuse(`${print(text, 60)} is no inspection: write [Not:]Name[:target], such as Not:Uses:eval`)
  return {
    inspection,
    binding,
    ...(name === undefined ? {} : { args: { name } }),
    expected: not === undefined,
  }
}

/** @internal Reads `*`, `name`, `Class.method` or any of them after `Intransitive:`. */
export function readBinding(text = '*'): Binding {
  const name = text.trim().replace(/^Intransitive:/, '')
  const transitive = name === text.trim()
  if (name === '*' || text === '') return { path: [], transitive }
  // Haskell can declare an operator, such as `<.>`.
  if (/^[-!#$%&*+./<=>?@\\^|~]{2,}$/.test(name)) return { path: [name], transitive }
  if (/^[^\s:.*]+(?:\.[^\s:.*]+)*$/.test(name)) return { path: name.split('.'), transitive }
  throw misuse(`${print(text, 60)} is no binding: write "*", a name, or Intransitive:name`)
}
