// Runs a run-dom-tests file: JSON of { html, tests }, with tests for mocha, chai, chai-dom and nock.

import { createRequire } from 'node:module'
import { dirname } from 'node:path'
import { compileFunction } from 'node:vm'
import { DEFAULT_LIMIT, siteAt, theRun } from '../../core/run.js'
import { isObject, print } from '../../core/values.js'
import { shortPath } from '../../hosts/node/paths.js'
import { loadPeer } from '../../support/peer.js'
import { cleanText, fileError, readText } from '../../support/text.js'
import { DEFAULT_URL } from './source.js'
import { parseJson } from './suites/json.js'
import { declareSuite, MochaSuite, mochaGlobals } from './suites/mocha.js'
import { addShould, type Chai } from './suites/should.js'
import { SuitePage } from './suites/suite-page.js'

const FEATURE = 'A run-dom-tests file'
const INSTALL = 'chai@4 chai-dom'

function readFile(path: string): { html: string; tests: string } {
  const name = shortPath(path)
  const text = readText(path, name)
  const content = parseJson(text, name)
  const field = (key: string): string => {
    const value = isObject(content) ? content[key] : undefined
    if (typeof value === 'string') return cleanText(value)
    const line = text.slice(0, Math.max(text.indexOf(`"${key}"`), 0)).split('\n').length
    const cause = value === undefined ? 'is missing' : `must be text, but is ${print(value, 60)}`
    throw fileError(
      name,
      line,
      `"${key}" ${cause}: a run-dom-tests file is { "html": "...", "tests": "..." }`,
    )
  }
  return { html: field('html'), tests: field('tests') }
}

/** Makes the properties of `values` global, and returns what puts the earlier ones back. */
function lendGlobals(values: Record<string, unknown>): () => void {
  const earlier = Object.keys(values).map((name) => {
    const property = Object.getOwnPropertyDescriptor(globalThis, name)
    const set = (value: unknown): boolean => Reflect.defineProperty(values, name, { value, writable: true })
    Object.defineProperty(globalThis, name, { configurable: true, get: () => values[name], set })
    return { name, property }
  })
  return () => {
    for (const { name, property } of earlier) {
      if (property) Object.defineProperty(globalThis, name, property)
      else Reflect.deleteProperty(globalThis, name)
    }
  }
}

function compileTests(code: string, filename: string, scope: object): () => void {
  try {
    // A scope and not parameters, so that the tests may declare a `context` or a `should` of their own.
    return compileFunction(code, [], { filename, contextExtensions: [scope] }) as () => void
  } catch (error) {
    const line = /:(\d+)\n/.exec(String((error as Error).stack))?.[1]
    throw fileError(shortPath(filename), Number(line ?? 1), String(error))
  }
}

/** Declares the tests of a run-dom-tests file in the current group. */
export async function runJsonFile(path: string): Promise<void> {
  const { html, tests } = readFile(path)
  const chai = loadPeer<Chai>('chai', FEATURE, INSTALL)
  chai.use(loadPeer('chai-dom', FEATURE, INSTALL))
  const root = new MochaSuite()
  const scope = { ...mochaGlobals(root), chai, should: chai.should(), require: createRequire(path) }
  addShould(chai, globalThis)
  const collect = compileTests(tests, `${path}#tests`, scope)

  const source = { html, url: DEFAULT_URL, name: `${path}#html`, folder: dirname(path) }
  const suitePage = new SuitePage(source, (window) => addShould(chai, window))
  const run = theRun()
  await suitePage.open()

  // Other files may share the process, so the globals are there only while this one's code runs.
  let takeBack = lendGlobals(suitePage.globals)
  try {
    collect()
    if (!root.hasTests)
      throw fileError(shortPath(path), undefined, '"tests" declared no test: it never calls it(...)')
  } catch (error) {
    void suitePage.close()
    throw error
  } finally {
    takeBack()
  }
  const setUp = (name: string, body: () => unknown): void =>
    void run.declare({
      kind: 'setup',
      name,
      site: siteAt({ file: path, line: 1, column: 1 }),
      limit: DEFAULT_LIMIT,
      body,
    })
  setUp('opening the page', () => {
    takeBack = lendGlobals(suitePage.globals)
  })
  declareSuite(root)
  setUp('closing the page', () => suitePage.close().finally(takeBack))
}
