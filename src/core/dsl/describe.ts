import { misuse } from '../expect/errors.js'
import { theRun } from '../run/current.js'
import type { Marks } from '../run/interface.js'
import { type Site, siteOfBody } from '../sites.js'
import { checkBody, currentLimit, nameOf, ROW_COMES_WHOLE } from './declare.js'
import { withModifiers } from './modifiers.js'
import { afterAll, afterEach, beforeAll, beforeEach } from './queue.js'
import { it, type TestFunction, test } from './test.js'

/** What the body of a `describe` receives: the same functions that can be imported. */
interface GroupTools {
  test: TestFunction
  it: TestFunction
  describe: DescribeFunction
  beforeAll: typeof beforeAll
  afterAll: typeof afterAll
  beforeEach: typeof beforeEach
  afterEach: typeof afterEach
}

type Body<Before extends unknown[]> = (...args: [...before: Before, tools: GroupTools]) => unknown

/** Declares a group. The promise resolves when all of it has run, and never rejects. */
interface Declare<Before extends unknown[] = []> {
  (name: string, body?: Body<Before>): Promise<void>
  (body: Body<Before>): Promise<void>
}

interface DeclareWithEach extends Declare {
  /** Declares it once for each row of a template: a line of column names, then rows of values. */
  // biome-ignore lint/suspicious/noExplicitAny: the columns have whatever types the rows give them
  each(table: TemplateStringsArray, ...values: unknown[]): Declare<[row: any]>
  /** Declares the group once for each row, which the body gets whole. `%s` in the name is filled in. */
  each<Row>(rows: Iterable<Row>): Declare<[row: Row]>
}

/** The type of `describe`. */
interface DescribeFunction extends DeclareWithEach {
  /** Prints the group's tests as skipped, and does not run them. */
  skip: DeclareWithEach
  /** Runs just the marked groups and tests of this file. */
  only: DeclareWithEach
  /** Prints a group that is still to be written as skipped. */
  todo: DeclareWithEach
}

function declareGroup(
  marks: Marks,
  declaredAt: Site | undefined,
  name: unknown,
  fn: unknown,
  _: unknown,
  before: unknown[],
): Promise<unknown> {
  const run = theRun()
  const title = name === undefined ? '' : nameOf(name)
  const limit = currentLimit()
  const site = declaredAt ?? siteOfBody(fn)
  if (fn === undefined)
    return run.declare({ kind: 'test', name: title, site, limit, skip: marks.skip ?? '', body() {} })
  const body = (): unknown => {
    checkBody(fn, 'describe(name, body)')
    if (fn.length > 2 && Array.isArray(before[0])) throw misuse(ROW_COMES_WHOLE)
    return fn(...before, { test, it, describe, beforeAll, afterAll, beforeEach, afterEach })
  }
  return run.declareGroup({ ...marks, name: title, site, limit, body })
}

/**
 * Declares a group, which has a heading and hooks of its own. Its body runs at once.
 *
 * @example
 * describe('a stack', () => {
 *   it('starts empty', () => expect([]).toHaveLength(0))
 * })
 */
export const describe = withModifiers(declareGroup) as DescribeFunction
