// Compares and prints in the solution's process, with the library's own equality.
import '../../../hosts/node/index.js'
import { deepEqual } from 'node:assert'
import { compare, explain, print, printThrown } from '../../../core/values.js'
import { type CaseOutcome, MAX_PRINTED } from './protocol.js'

/** Compares as `.equals` does. */
export function compareValues(actual: unknown, expected: unknown): CaseOutcome {
  const difference = compare(actual, expected)
  if (!difference && isLooselyEqual(actual, expected)) return ['same']
  const [got, wanted] = [printValue(actual), printValue(expected)]
  const saysMore = difference && (difference.parents.length > 0 || difference.reason || got === wanted)
  return ['different', got, wanted, saysMore ? explain(difference) : '']
}

/** A solution could mislead the library by replacing `Object.is` or its like. Node keeps its own copies of those. */
function isLooselyEqual(actual: unknown, expected: unknown): boolean {
  try {
    deepEqual(actual, expected)
    return true
  } catch {
    return false
  }
}

/** A value on one line. */
export function printValue(value: unknown): string {
  return print(value, MAX_PRINTED)
}

/** What was thrown, in a few words. */
export function printError(thrown: unknown): string {
  return printThrown(thrown).slice(0, MAX_PRINTED)
}
