// Other people's matchers and patterns.
const fs = require('node:fs')
const path = require('node:path')
const test = require('tape')
const { runGrouped } = require('../../support/cases.js')
const { bin, node, program, project } = require('../../support/programs.js')

const read = (name) => fs.readFileSync(path.join(__dirname, 'packs', name), 'utf8')
const PACKS = { 'jest-extended': 'jest-extended', 'jest-dom': '@testing-library/jest-dom/matchers' }

for (const [name, specifier] of Object.entries(PACKS)) {
  test(`every matcher of ${name}, in four styles, passing, failing and negated`, async (t) => {
    const run = await program(
      `import table from './table.cjs'; import inFourStyles from './styles.cjs'; import * as pack from '${specifier}'
      expect.extend(pack)
      console.error(JSON.stringify(Object.keys(pack.default ?? pack).filter((name) => !(name in table))))
      inFourStyles(table)`,
      { esm: true, files: { 'table.cjs': read(`${name}.js`), 'styles.cjs': read('four-styles.js') } },
    )
    t.equal(run.stderr, '[]\n', 'no matcher is left out')
    // A call of `t` is named by its arguments, under the test's heading.
    const verdicts = [
      ...run.stdout.matchAll(/^# (red|green) t .*\n(not )?ok|^(not )?ok \d+ (red|green) .*/gm),
    ]
    const wrong = verdicts.filter(
      ([, one, not, not2, two]) => ((one ?? two) === 'red') !== Boolean(not ?? not2),
    )
    t.deepEqual([wrong.map(([text]) => text), verdicts.length], [[], run.points.length])
    t.ok(run.whole && run.points.length > 500)
    const crashed = run.failures.filter(({ diag }) => diag.operator === 'throws')
    t.deepEqual(
      crashed.map(({ name, diag }) => `${name}: ${diag.message}`),
      [],
      'each failure is a mismatch',
    )
  })
}

const prelude = `expect.extend(require('jest-extended'))
  const probe = (fn) => expect.extend({ toProbe(value) { fn.call(this, value); return { pass: true } } })
  const isOne = { asymmetricMatch: (x) => x === 1 }
  const rejection = () => Promise.reject(new TypeError('x'))`
const probing = (body) => `test('a', () => probe(function () { ${body} })(1).toProbe())`

test('patterns count on both sides, and the context has what Jest gives it', (t) =>
  runGrouped(
    t,
    [
      {
        source: "test('a', () => expect(1).not.toBeOneOf([expect.any(Number)]))",
        cause: /to not be in list/,
      },
      { source: "test('a', () => expect({ a: 1 }).not.toEqual({ a: isOne }))", cause: /not to equal/ },
      { source: "test('a', () => expect({ a: {} }).toEqual({ a: isOne }))", cause: /\.a: expected/ },
      {
        source: "test('a', () => expect(rejection()).rejects.not.toThrowWithMessage(TypeError, 'x'))",
        cause: /Expected not to throw/,
      },
      { source: "test('a', () => expect(rejection()).rejects.toThrowWithMessage(TypeError, 'x'))" },
      {
        source: "test('a', () => expect([1]).toEqual([{ asymmetricMatch: async () => false }]))",
        cause: /at once/,
      },
      { source: "test('a', () => expect(new Set([{ a: 1 }])).toEqual(new Set([{ a: isOne }])))" },
      {
        source:
          "test('a', () => expect({ a: 'x' }).toMatchObject({ a: require('expect').expect.any(String) }))",
      },
      {
        source:
          "test('a', () => { const jest = require('expect').expect; jest([1]).toEqual([oneOf([1])]); jest([2]).not.toEqual([oneOf([1])]) })",
      },
      {
        source: probing(
          "expect([this.promise, this.currentTestName, this.testPath]).toEqual(['', expect.stringMatching(/^case .* a$/), __filename])",
        ),
      },
      {
        source: probing(
          "expect([this.equals({ a: 'x' }, { a: 'X' }, [(a, b) => (typeof a === 'string' ? a.toUpperCase() === b : undefined)]), this.equals(0, -0, [], true)]).toEqual([true, false])",
        ),
      },
      {
        source: probing(
          'const { subsetEquality: subset } = this.utils; expect([this.equals({ a: 1, b: 2 }, { a: 1 }, [subset]), this.equals({ a: 1 }, { a: 2 }, [subset])]).toEqual([true, false])',
        ),
      },
      {
        source: probing(
          'const { iterableEquality: items } = this.utils; expect([this.equals([1].values(), [1].values(), [items]), this.equals([1].values(), [2].values(), [items])]).toEqual([true, false])',
        ),
      },
      {
        source: probing(
          "expect(this.utils.printDiffOrStringify(1, 2, 'Want', 'Got')).toBe('Want: 1\\nGot:  2')",
        ),
      },
      {
        source: probing(
          "expect(this.utils.matcherHint('toBe', 'a', 'b', { isNot: true, promise: 'rejects', secondArgument: 'c' })).toBe('expect(a).rejects.not.toBe(b, c)')",
        ),
      },
      {
        source: probing("this.utils.ensureNumbers(1, 'x', 'toProbe')"),
        cause: /expected value must be a number.*\n\nExpected has type: {2}string/,
      },
      { source: "test('a', () => expect.extend({ default: 1 }))", cause: /needs a function for default/ },
    ],
    { prelude },
  ))

test('a pack compiles with no cast', async (t) => {
  const source = `import { expect as base, type MatcherReport } from 'tapwright'
    import * as extended from 'jest-extended'
    import * as dom from '@testing-library/jest-dom/matchers'
    const expect = base.extend(extended).extend(dom)
    expect(1).toBeWithin(1, 2)
    expect(1).not.toHaveTextContent('a')
    expect([1]).toEqual([expect.toBeOdd()])
    // @ts-expect-error
    expect(1).toBeMisspelt()
    export const report: MatcherReport = { pass: true, message: '' }`
  const cwd = project({ 'user.mts': source, 'user.cts': source })
  const options = ['--ignoreConfig', '--noEmit', '--strict', '--skipLibCheck', '--module', 'nodenext']
  const { stdout, code } = await node([bin('typescript'), ...options, 'user.mts', 'user.cts'], { cwd })
  t.deepEqual([stdout, code], ['', 0])
})
