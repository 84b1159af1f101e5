import { type Difference, differ } from './difference.js'
import { builtinName, tagOf, textFormOf } from './kinds.js'
import type { Mode } from './modes.js'
import { className } from './print.js'

/** Whether `value` is an `arguments` object, which has the prototype of a literal but is none. */
export function isArguments(value: object): boolean {
  return tagOf(value) === 'Arguments'
}

/** Whether two objects' prototypes are alike enough for `mode`. */
export function sameClass(actual: object, expected: object, mode: Mode): boolean {
  const left = Object.getPrototypeOf(actual)
  const right = Object.getPrototypeOf(expected)
  if (left === right || mode.prototypes === 'ignored') return true
  // Each window has its own node classes, and a node is what its markup says.
  if (textFormOf(actual) !== undefined && textFormOf(expected) !== undefined) return true
  if (mode.prototypes === 'identical') return false
  const name = builtinName(left)
  return name !== undefined && name === builtinName(right)
}

/** The difference between two objects that fail `sameClass`. */
export function otherClass(actual: object, expected: object): Difference {
  return differ(actual, expected, () => {
    const [got, wanted] = [className(actual), className(expected)]
    return got === wanted
      ? `the prototypes differ: both are named ${got}, but they are not the same class or realm`
      : `the prototypes differ: expected ${wanted}, got ${got}`
  })
}
