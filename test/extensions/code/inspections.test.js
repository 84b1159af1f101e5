const fc = require('fast-check')
const test = require('tape')
const { expect } = require('tapwright')
const { addInspection, analyse, parseExpectations } = require('tapwright/code')

const holds = (source, inspection, binding) =>
  analyse(source, [{ inspection, binding, expected: true }])[0].actual

/** For each inspection, the sources of which it holds, and those of which it does not. */
const SOURCES = {
  'Declares:f': {
    yes: [
      'function f() {}',
      'let f',
      'class f {}',
      'const { a: [f] } = g',
      'export const f = 1',
      '({ f: 1 })',
    ],
    no: ['f()', 'function g(f) {}', 'const { f: g } = h', 'import f from "f"', 'try {} catch (f) {}'],
  },
  'DeclaresFunction:f': {
    yes: [
      'function f() { if (a) return 1 }',
      'const f = (x) => x',
      'var f = function () { return 1 }',
      'function* f() {}',
    ],
    no: [
      'function f() { return }',
      'function f() { g(() => { return 1 }) }',
      'const f = 1',
      '({ f() { return 1 } })',
    ],
  },
  'DeclaresProcedure:f': { yes: ['function f() { g() }', 'f = () => {}'], no: ['function f() { return 1 }'] },
  'DeclaresVariable:x': {
    yes: ['var x', 'for (const x of y);', 'let [, ...x] = y', 'function f() { const x = {} }'],
    no: ['x = 1', 'const x = () => 1', '(x) => x'],
  },
  'DeclaresClass:A': { yes: ['class A {}', 'const A = class {}'], no: ['class B extends A {}'] },
  'DeclaresMethod:m': {
    yes: [
      'class A { m() {} }',
      '({ m() {} })',
      '({ m: () => 1 })',
      'class A { m = () => 1 }',
      'A.prototype.m = function () {}',
    ],
    no: ['function m() {}', 'a.m()', '({ [m]() {} })'],
  },
  'DeclaresComputation:f': { yes: ['function f() {}', '({ f() {} })'], no: ['let f'] },
  'DeclaresRecursively:f': {
    yes: [
      'function f() { f() }',
      'const f = (n) => n.children.map(f)',
      'const f = function g() { g() }',
      'function f() { f.call(null) }',
      'class A { f() { this.next.f() } }',
    ],
    no: [
      'function f() {} f()',
      'function f(f) { f() }',
      'function f() { Math.f() }',
      'function f() { f.count++ }',
    ],
  },
  'DeclaresComputationWithArity2:f': {
    yes: ['function f(a, b) {}', 'const f = ({ a, b, c }, d = 1) => a', 'class A { f(a, b) {} }'],
    no: ['function f(a) {}', 'function f(a, b, c) {}', 'function f(a) { return (b, c) => a }'],
  },
  'Uses:x': {
    yes: [
      'x',
      'a.x',
      'a?.x()',
      '({ x })',
      'a[x]',
      'x += 1',
      '(a = x) => a',
      `f(\`\${x}\`)`,
      'const { x: y } = a',
    ],
    no: ['let x', '(x) => 1', '({ x: 1 })', 'x: for (;;) break x', 'a["x"]', 'x = 1', 'xx', '/x/'],
  },
  'Uses:Math.max': { yes: ['Math.max(1)'], no: ['max(1)', 'a.max(1)'] },
  'Uses:for': { yes: ['for (;;);', 'for (a of b);'], no: ['while (a);'] },
  'Uses:===': { yes: ['a === b'], no: ['a == b'] },
  'Uses:=*': { yes: ['a * b'], no: ['a + b'] },
  'Uses:+': { yes: ['a + b', 'a += b', 'a++'], no: ['a -= b', 'a = b'] },
  'Uses:&&': { yes: ['a &&= b'], no: ['a &= b'] },
  'Uses:<': { yes: ['a < b'], no: ['a <= b', 'a <<= b'] },
  'Calls:=WithTrue': { yes: ['WithTrue()'], no: ['f(true)'] },
  'Declares:~sUM': { yes: ['let checkSum', 'let summary'], no: ['let sun'] },
  UsesNot: { yes: ['!a'], no: ['a && b', 'a != b'] },
  UsesConditional: { yes: ['if (a);'], no: ['a && b'] },
  'Uses:var': { yes: ['var a'], no: ['let a'] },
  'Calls:f': {
    yes: ['f()', 'a.f()', 'f?.()', 'f`a`', 'f.apply(a)'],
    no: ['g(f)', 'new f()', 'function f() {}'],
  },
  'Calls:console.log': { yes: ['console.log(1)'], no: ['Math.log(1)'] },
  'Assigns:x': {
    yes: ['x = 1', 'x++', 'x ||= 1', 'let x = 1', '[x] = a', 'this.x = 1'],
    no: ['let x', 'a = x', 'x.a = 1'],
  },
  Returns: { yes: ['function f() { return 1 }', '() => 1'], no: ['function f() { return }', '() => {}'] },
  'Instantiates:A': { yes: ['new A', 'new b.A(1)'], no: ['A()', 'new B(A)'] },
  'Raises:TypeError': {
    yes: ['throw new TypeError()', 'throw TypeError()'],
    no: ['new TypeError()', 'throw new Error()'],
  },
  Raises: { yes: ['throw "a"'], no: ['new Error()'] },
  UsesIf: { yes: ['if (a);', 'a ? b : c'], no: ['a && b', 'a?.b'] },
  UsesSwitch: { yes: ['switch (a) {}'], no: ['if (a);'] },
  UsesWhile: { yes: ['while (a);', 'do; while (a)'], no: ['for (;;);'] },
  UsesForLoop: { yes: ['for (;;);'], no: ['for (a of b);'] },
  UsesForeach: {
    yes: ['for (a of b);', 'for (a in b);', 'for await (a of b);'],
    no: ['for (;;);', 'a.forEach(f)'],
  },
  UsesLoop: { yes: ['while (a);', 'for (;;);', 'class A { static { for (a of b); } }'], no: ['a.map(f)'] },
  UsesLambda: {
    yes: ['a.map((x) => x)', 'f(function () {})', 'const f = () => 1'],
    no: ['function f() {}', '({ f() {} })'],
  },
  UsesLogic: { yes: ['a && b', 'a || b', '!a', 'a &&= b'], no: ['a ?? b', 'a & b', 'a != b'] },
  UsesMath: {
    yes: ['a + b', 'a % 2', 'a ** 2', 'a -= 1', 'a++', '-a'],
    no: ['-1', '"a" + b + c', 'a += "b"', 'a < b'],
  },
  UsesPrint: {
    yes: ['console.log(1)', 'a.forEach(console.error)', 'process.stdout.write(a)'],
    no: ['log(1)', 'Math.log(1)'],
  },
  UsesExceptionHandling: { yes: ['try {} catch {}', 'try {} finally {}'], no: ['throw a'] },
}

test('each inspection holds where it should, and never for words in strings and comments', (t) => {
  for (const [inspection, { yes, no }] of Object.entries(SOURCES)) {
    const quoted = yes.map((source) => `// ${source}\n/* ${source} */ ${JSON.stringify(source)}`)
    const wrong = [...yes, ...no, ...quoted].filter(
      (source) => holds(source, inspection) !== yes.includes(source),
    )
    t.deepEqual(wrong, [], inspection)
  }
  t.end()
})

test('a target is a name, a part, an exception or anything', (t) => {
  const answers = {
    sum: true,
    '=sum': true,
    su: false,
    '~su': true,
    '~x': false,
    '^sum': false,
    '^x': true,
    '*': true,
  }
  for (const [name, answer] of Object.entries(answers)) {
    t.equal(
      analyse('sum()', [{ inspection: 'Calls', args: { name }, expected: true }])[0].actual,
      answer,
      name,
    )
  }
  t.end()
})

const PROGRAM = `
function total(items) { return add(items) + limit }
function add(items) { for (const item of items) log(item); return total([]) }
function plain(limit) { return limit }
function outer() { function plain() { while (a); } }
const limit = a ? 1 : 2
class Stack { push(item) { this.check() } check() { throw new Error() } pop() {} }`

test('a binding is a declaration and all that it refers to', (t) => {
  for (const { binding, inspection, answer } of [
    { binding: '*', inspection: 'UsesWhile', answer: true },
    { binding: 'total', inspection: 'UsesLoop', answer: true },
    { binding: 'total', inspection: 'UsesIf', answer: true },
    { binding: 'total', inspection: 'UsesWhile', answer: false },
    { binding: 'Intransitive:total', inspection: 'UsesLoop', answer: false },
    { binding: 'Intransitive:total', inspection: 'Calls:add', answer: true },
    { binding: 'plain', inspection: 'UsesIf', answer: false },
    { binding: 'plain', inspection: 'UsesWhile', answer: false },
    { binding: 'outer.plain', inspection: 'UsesWhile', answer: true },
    { binding: 'Stack', inspection: 'DeclaresMethod:pop', answer: true },
    { binding: 'Stack.push', inspection: 'Raises', answer: true },
    { binding: 'Intransitive:Stack.push', inspection: 'Raises', answer: false },
    { binding: 'Stack.pop', inspection: 'Raises', answer: false },
    { binding: 'plain', inspection: 'DeclaresFunction:plain', answer: true },
    { binding: 'plain', inspection: 'DeclaresFunction', answer: false },
    { binding: 'total', inspection: 'DeclaresFunction', answer: true },
    { binding: 'plain', inspection: 'DeclaresComputationWithArity1', answer: true },
  ]) {
    t.equal(holds(PROGRAM, inspection, binding), answer, `${binding} ${inspection}`)
  }
  t.end()
})

test('the older names work', (t) => {
  const source = `${PROGRAM}; const down = (n) => down(n - 1)`
  for (const { inspection, yes, no } of [
    { inspection: 'HasBinding', yes: 'total', no: 'missing' },
    { inspection: 'HasBinding', yes: 'Stack.pop', no: 'Stack.total' },
    { inspection: 'HasVariable', yes: 'limit', no: 'total' },
    { inspection: 'HasArity:1', yes: 'total', no: 'outer' },
    { inspection: 'HasDirectRecursion', yes: 'down', no: 'total' },
    { inspection: 'HasUsage:log', yes: 'total', no: 'plain' },
    { inspection: 'HasLambdaExpression', yes: 'down', no: 'total' },
    { inspection: 'HasArithmetic', yes: 'total', no: 'plain' },
    { inspection: 'HasIf', yes: 'total', no: 'plain' },
    { inspection: 'HasForeach', yes: 'add', no: 'outer' },
  ]) {
    t.deepEqual([holds(source, inspection, yes), holds(source, inspection, no)], [true, false], inspection)
  }
  t.end()
})

test('a result has the rule, the answer and the verdict', (t) => {
  const rules = [
    { inspection: 'UsesIf', expected: true },
    { inspection: 'UsesLoop', expected: true },
    { inspection: 'UsesLoop', expected: false },
    { inspection: 'HasBinding', binding: 'missing', expected: false },
    { inspection: 'UsesLoop', binding: 'missing', expected: false },
  ]
  const answers = [
    [true, true],
    [false, false],
    [true, false],
    [true, false],
    [false, false],
  ]
  t.deepEqual(
    analyse('if (a);', rules),
    answers.map(([passed, actual], index) => ({ rule: rules[index], passed, actual })),
  )
  t.end()
})

test('what cannot be answered is an error, never a pass', (t) => {
  for (const { rule, cause } of [
    { rule: { inspection: 'UsesLop' }, cause: /unknown inspection 'UsesLop': write one of Assigns, / },
    { rule: { inspection: 'HasGards' }, cause: /unknown inspection 'HasGards'/ },
    { rule: { inspection: 'toString' }, cause: /unknown inspection/ },
    { rule: { inspection: 'UsesIf:x' }, cause: /UsesIf takes no target/ },
    { rule: { inspection: 'Calls:f:WithNumber:1' }, cause: /is no target for Calls/ },
    {
      rule: { inspection: 'Calls:WithFalse' },
      cause: /value matchers are not supported, so leave out WithFalse/,
    },
    { rule: { inspection: 'Assigns:x:WithNonliteral' }, cause: /value matchers/ },
    { rule: { inspection: 'DeclaresVariable:WithNumber:2' }, cause: /value matchers/ },
    { rule: { inspection: 'Returns:WithNil' }, cause: /takes no target/ },
    { rule: { inspection: 'SourceContains' }, cause: /write SourceContains:text/ },
    { rule: { inspection: 'Calls:===' }, cause: /is no target for Calls/ },
    { rule: { inspection: 'Calls:f()' }, cause: /is no target for Calls/ },
    { rule: { inspection: 'Calls', args: { name: '' } }, cause: /is no target for Calls/ },
    { rule: { inspection: 'Calls:f', args: { name: 'g' } }, cause: /one target/ },
    { rule: { inspection: 'HasArity', binding: 'f' }, cause: /write HasArity:2/ },
    { rule: { inspection: 'Uses If' }, cause: /is no inspection/ },
    { rule: { inspection: 'UsesIf', binding: 'Transitive:f' }, cause: /is no binding/ },
    { rule: { inspection: 'UsesIf', bindng: 'f' }, cause: /each rule as/ },
    { rule: { inspection: 'Calls', args: ['f'] }, cause: /each rule as/ },
  ]) {
    t.throws(() => analyse('a', [{ ...rule, expected: false }]), cause, JSON.stringify(rule))
  }
  t.throws(
    () => holds('import a from "a"\nlet = = 1', 'Not:UsesIf'),
    /SyntaxError: the source does not parse: .* on line 2/,
  )
  t.throws(() => holds(`a${'.b'.repeat(50_000)}`, 'UsesIf'), /nested too deeply/)
  t.throws(() => holds(' '.repeat(2 ** 24 + 1), 'UsesIf'), /over the limit of 16 MB/)
  t.ok(holds(`/* ${'word '.repeat(1_000_000)}*/ if (a) b()`, 'UsesIf'), 'a source of 5 MB is read')
  t.throws(() => holds(undefined, 'UsesIf'), /needs the source as text/)
  t.end()
})

test('scripts and modules parse, as people save them', (t) => {
  for (const start of [
    'with (a) {}',
    'export default await a',
    '\ufeff#!/usr/bin/env node',
    'let año = import.meta',
  ]) {
    t.ok(holds(`${start}\r\nif (b);`, 'UsesIf'), start)
  }
  t.end()
})

test('an accent matches whether it is one character or two', (t) => {
  const [one, two] = ['a\u00f1o', 'an\u0303o']
  t.ok(holds(`function ${one}() { ${two}() }`, `Calls:${one}`, two))
  t.ok(holds(`function ${two}() { ${one}() }`, `Calls:${two}`, one))
  t.end()
})

test("parseExpectations reads Mulang's YAML", (t) => {
  const rules = parseExpectations(`---
expectations:
- !ruby/hash:ActiveSupport::HashWithIndifferentAccess
  binding: total
  inspection: HasBinding
- binding: Intransitive:total
  inspection: Not:Uses:=log
- binding: "*"
  inspection: Except:HasRedundantIf
- inspection: UsesIf`)
  t.deepEqual(rules, [
    { inspection: 'HasBinding', binding: 'total', expected: true },
    { inspection: 'Uses', binding: 'Intransitive:total', args: { name: '=log' }, expected: false },
    { inspection: 'UsesIf', binding: '*', expected: true },
  ])
  t.deepEqual(
    analyse(PROGRAM, rules).map(({ passed }) => passed),
    [true, true, true],
  )
  t.deepEqual(parseExpectations('expectations: []'), [])
  for (const { yaml, cause } of [
    { yaml: 'expectation:\n- inspection: UsesIf', cause: /:1: unknown key 'expectation'/ },
    { yaml: 'expectations:\n- inspection: UsesIf\n  bindng: f', cause: /:3: unknown key 'bindng'/ },
    { yaml: 'expectations:\n- binding: f', cause: /:2: this expectation has no inspection/ },
    { yaml: 'expectations:\n- UsesIf', cause: /:2: an expectation has the keys binding, inspection/ },
    { yaml: 'expectations:\n- binding: *\n  inspection: UsesIf', cause: /:2: .*write "\*" in quotes/ },
    { yaml: 'expectations:\n- inspection: !Not UsesIf', cause: /:2: .*starts with ! in quotes/ },
  ]) {
    t.throws(() => parseExpectations(yaml), cause, `${cause}`)
  }
  t.end()
})

test('another language needs only a parser', (t) => {
  const parser = {
    parse: (source) => ({
      kind: 'other',
      children: source.split('\n').map((line) => {
        const [name, ...words] = line.split(' ')
        const children = words.map((word) =>
          word === 'repeat' ? { kind: 'while' } : { kind: 'reference', name: word },
        )
        return { kind: 'procedure', name, children }
      }),
    }),
  }
  const rules = ['square', 'side', 'turn'].map((binding) => ({
    inspection: 'UsesLoop',
    binding,
    expected: true,
  }))
  const results = analyse('square side turn\nside repeat step\nturn left', rules, { parser })
  t.deepEqual(
    results.map(({ passed }) => passed),
    [true, true, false],
  )
  t.throws(
    () => analyse('a', rules, { parser: { parse: () => ({ type: 'Program' }) } }),
    /the parser's nodes as/,
  )
  t.throws(() => analyse('a', rules, { parse: parser }), /the options \{ language \} or \{ parser \}/)
  t.throws(() => analyse('a', rules, { parser, language: 'prolog' }), /not both/)
  t.end()
})

test('addInspection adds one that takes bindings, targets and Not', (t) => {
  addInspection(
    'CallsTwice',
    (nodes, { matches }) => nodes.filter((node) => node.kind === 'call' && matches(node)).length === 2,
  )
  const source = 'function f() { a(); a(); b() } b()'
  t.deepEqual(
    [
      holds(source, 'CallsTwice:a', 'f'),
      holds(source, 'CallsTwice:b', 'f'),
      holds(source, 'Not:CallsTwice:b'),
    ],
    [true, false, false],
  )
  addInspection('Forgets', () => {})
  t.throws(() => holds('a', 'Not:Forgets'), /Forgets needs to return true or false/)
  t.throws(() => addInspection('Not:A', () => true), /a name such as/)
  t.throws(() => addInspection('A'), /needs a function/)
  t.end()
})

test('toPassInspection is a matcher', (t) => {
  t.doesNotThrow(() => expect(PROGRAM).toPassInspection('UsesLoop'))
  t.doesNotThrow(() => expect(PROGRAM).not.toPassInspection('UsesLoop', 'plain'))
  t.throws(() => expect(PROGRAM).toPassInspection('Not:UsesLoop', 'total'), /total uses a loop, on line 3/)
  t.throws(() => expect(PROGRAM).not.toPassInspection('Not:UsesLoop', 'plain'), /plain does not use a loop/)
  t.throws(() => expect(PROGRAM).not.toPassInspection('UsesLoop', 'missing'), /does not declare missing/)
  t.throws(() => expect(PROGRAM).not.toPassInspection('UsesLop'), /unknown inspection/)
  t.throws(() => expect('if (').not.toPassInspection('UsesLoop'), /does not parse/)
  t.end()
})

test('handing work to a built-in method of the same name is no recursion', (t) => {
  t.notOk(holds('class Stack { push(x) { this.items.push(x) } }', 'DeclaresRecursively:push'))
  t.ok(holds('class Stack { push(x) { if (x) this.push(x - 1) } }', 'DeclaresRecursively:push'))
  t.ok(holds('class Tree { size() { return 1 + this.left.size() } }', 'DeclaresRecursively:size'))
  t.end()
})

test("a callback's return is not that of the function around it", (t) => {
  for (const { source, alone, withHelpers } of [
    { source: 'function f() { a.map((x) => x) }', alone: false, withHelpers: false },
    { source: 'function f() { a.map(function named(x) { return x }) }', alone: false, withHelpers: false },
    { source: 'const f = () => { new Promise(() => { return 1 }) }', alone: false, withHelpers: false },
    { source: 'function f() { const twice = (x) => x * 2; a.map(twice) }', alone: false, withHelpers: true },
    { source: 'function f() { g() } function g() { return 1 }', alone: false, withHelpers: true },
    { source: 'function f() { return a.map((x) => x) }', alone: true, withHelpers: true },
    { source: 'run(() => { const f = (x) => x })', alone: true, withHelpers: true },
    { source: 'class f { m() { return 1 } }', alone: true, withHelpers: true },
  ]) {
    const answers = ['Intransitive:f', 'f', '*'].map((binding) => holds(source, 'Returns', binding))
    t.deepEqual(answers, [alone, withHelpers, withHelpers], source)
  }
  t.end()
})

test('under the older names, Not: passes only on a binding that is declared', (t) => {
  const passes = (inspection, binding) =>
    analyse(PROGRAM, [{ inspection, binding, expected: false }])[0].passed
  for (const inspection of [
    'HasDirectRecursion',
    'HasArity:3',
    'HasTypeSignature',
    'HasRule',
    'HasUsage:x',
  ]) {
    const verdicts = ['plain', 'missing', 'Stack.missing'].map((binding) => passes(inspection, binding))
    t.deepEqual(verdicts, [true, false, false], inspection)
  }
  t.notOk(passes('HasDirectRecursion:missing'))
  t.ok(passes('HasBinding', 'missing') && passes('HasVariable', 'missing'), 'but for those that ask for it')
  t.end()
})

test('SourceContains looks for its text as it stands, in the whole source', (t) => {
  const source = 'function f(a) {\r\n  return a ? 1 : a * 2 // an\u0303o\r\n}\r\nlet b'
  const contains = (text) => holds(source, `SourceContains:${text}`, 'f')
  const found = ['return a', '? 1 : a', '*', 'a\u00f1o', '{\n  return', 'let b']
  t.deepEqual(found.filter(contains), found)
  t.deepEqual(['Return', '~ret', '=b', '^x', 'let b ', 'WithTrue'].filter(contains), [])
  t.throws(() => expect(source).toPassInspection('Not:SourceContains:a * 2'), /contains "a \* 2", on line 2/)
  t.end()
})

test('rules that share a search get the answers that each would get alone', (t) => {
  const index = fc.nat(5)
  const functions = fc.array(fc.record({ calls: fc.array(index, { maxLength: 2 }), loops: fc.boolean() }), {
    minLength: 6,
    maxLength: 6,
  })
  const inspections = fc.constantFrom('UsesLoop', 'Calls:f0', 'DeclaresProcedure', 'Declares:~f1')
  const agrees = (bodies, asked) => {
    const source = bodies
      .map(
        ({ calls, loops }, n) =>
          `function f${n}() { ${calls.map((to) => `f${to}();`).join('')} ${loops ? 'for (;;);' : ''} }`,
      )
      .join('\n')
    const reached = (start) => {
      const found = new Set([start])
      for (const n of found) for (const to of bodies[n].calls) found.add(to)
      return [...found]
    }
    const answer = ({ from, inspection }) =>
      reached(from).some((n) => {
        if (inspection === 'UsesLoop') return bodies[n].loops
        if (inspection === 'Calls:f0') return bodies[n].calls.includes(0)
        return n !== from && (inspection === 'DeclaresProcedure' || n === 1)
      })
    const rules = asked.map((rule) => ({
      binding: `f${rule.from}`,
      inspection: rule.inspection,
      expected: answer(rule),
    }))
    return analyse(source, rules).every(({ passed }) => passed)
  }
  const asked = fc.array(fc.record({ from: index, inspection: inspections }), { minLength: 20 })
  t.equal(fc.check(fc.property(functions, asked, agrees), { seed: 1 }).counterexample, null)
  t.end()
})

test('other spellings', (t) => {
  t.ok(holds('window.console.log(1)', 'UsesPrint'))
  t.ok(holds('for (;;);', 'HasFor'))
  t.end()
})
