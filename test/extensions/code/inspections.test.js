const test = require('tape')
const { expect } = require('tapwright')
const { addInspection, analyse, parseExpectations } = require('tapwright/code')

const holds = (source, inspection, binding) =>
  analyse(source, [{ inspection, binding, expected: true }])[0].actual

/** For each inspection, the sources of which it holds, and those of which it does not. */
const SOURCES = {
  'Declares:f': [
    ['function f() {}', 'let f', 'class f {}', 'const { a: [f] } = g', 'export const f = 1', '({ f: 1 })'],
    ['f()', 'function g(f) {}', 'const { f: g } = h', 'import f from "f"', 'try {} catch (f) {}'],
  ],
  'DeclaresFunction:f': [
    [
      'function f() { if (a) return 1 }',
      'const f = (x) => x',
      'var f = function () { return 1 }',
      'function* f() {}',
    ],
    [
      'function f() { return }',
      'function f() { g(() => { return 1 }) }',
      'const f = 1',
      '({ f() { return 1 } })',
    ],
  ],
  'DeclaresProcedure:f': [['function f() { g() }', 'f = () => {}'], ['function f() { return 1 }']],
  'DeclaresVariable:x': [
    ['var x', 'for (const x of y);', 'let [, ...x] = y', 'function f() { const x = {} }'],
    ['x = 1', 'const x = () => 1', '(x) => x'],
  ],
  'DeclaresClass:A': [['class A {}', 'const A = class {}'], ['class B extends A {}']],
  'DeclaresMethod:m': [
    [
      'class A { m() {} }',
      '({ m() {} })',
      '({ m: () => 1 })',
      'class A { m = () => 1 }',
      'A.prototype.m = function () {}',
    ],
    ['function m() {}', 'a.m()', '({ [m]() {} })'],
  ],
  'DeclaresComputation:f': [['function f() {}', '({ f() {} })'], ['let f']],
  'DeclaresRecursively:f': [
    [
      'function f() { f() }',
      'const f = (n) => n.children.map(f)',
      'const f = function g() { g() }',
      'function f() { f.call(null) }',
      'class A { f() { this.next.f() } }',
    ],
    [
      'function f() {} f()',
      'function f(f) { f() }',
      'function f() { Math.f() }',
      'function f() { f.count++ }',
    ],
  ],
  'DeclaresComputationWithArity2:f': [
    ['function f(a, b) {}', 'const f = ({ a, b, c }, d = 1) => a', 'class A { f(a, b) {} }'],
    ['function f(a) {}', 'function f(a, b, c) {}', 'function f(a) { return (b, c) => a }'],
  ],
  'Uses:x': [
    ['x', 'a.x', 'a?.x()', '({ x })', 'a[x]', 'x += 1', '(a = x) => a', `f(\`\${x}\`)`, 'const { x: y } = a'],
    ['let x', '(x) => 1', '({ x: 1 })', 'x: for (;;) break x', 'a["x"]', 'x = 1', 'xx', '/x/'],
  ],
  'Uses:Math.max': [['Math.max(1)'], ['max(1)', 'a.max(1)']],
  'Uses:for': [['for (;;);', 'for (a of b);'], ['while (a);']],
  'Uses:===': [['a === b'], ['a == b']],
  'Uses:=*': [['a * b'], ['a + b']],
  'Uses:var': [['var a'], ['let a']],
  'Calls:f': [
    ['f()', 'a.f()', 'f?.()', 'f`a`', 'f.apply(a)'],
    ['g(f)', 'new f()', 'function f() {}'],
  ],
  'Calls:console.log': [['console.log(1)'], ['Math.log(1)']],
  'Assigns:x': [
    ['x = 1', 'x++', 'x ||= 1', 'let x = 1', '[x] = a', 'this.x = 1'],
    ['let x', 'a = x', 'x.a = 1'],
  ],
  Returns: [
    ['function f() { return 1 }', '() => 1'],
    ['function f() { return }', '() => {}'],
  ],
  'Instantiates:A': [
    ['new A', 'new b.A(1)'],
    ['A()', 'new B(A)'],
  ],
  'Raises:TypeError': [
    ['throw new TypeError()', 'throw TypeError()'],
    ['new TypeError()', 'throw new Error()'],
  ],
  Raises: [['throw "a"'], ['new Error()']],
  UsesIf: [
    ['if (a);', 'a ? b : c'],
    ['a && b', 'a?.b'],
  ],
  UsesSwitch: [['switch (a) {}'], ['if (a);']],
  UsesWhile: [['while (a);', 'do; while (a)'], ['for (;;);']],
  UsesForLoop: [['for (;;);'], ['for (a of b);']],
  UsesForeach: [
    ['for (a of b);', 'for (a in b);', 'for await (a of b);'],
    ['for (;;);', 'a.forEach(f)'],
  ],
  UsesLoop: [['while (a);', 'for (;;);', 'class A { static { for (a of b); } }'], ['a.map(f)']],
  UsesLambda: [
    ['a.map((x) => x)', 'f(function () {})', 'const f = () => 1'],
    ['function f() {}', '({ f() {} })'],
  ],
  UsesLogic: [
    ['a && b', 'a || b', '!a', 'a &&= b'],
    ['a ?? b', 'a & b', 'a != b'],
  ],
  UsesMath: [
    ['a + b', 'a % 2', 'a ** 2', 'a -= 1', 'a++', '-a'],
    ['-1', '"a" + b + c', 'a += "b"', 'a < b'],
  ],
  UsesPrint: [
    ['console.log(1)', 'a.forEach(console.error)', 'process.stdout.write(a)'],
    ['log(1)', 'Math.log(1)'],
  ],
  UsesExceptionHandling: [['try {} catch {}', 'try {} finally {}'], ['throw a']],
}

test('each inspection holds where it should, and never for words in strings and comments', (t) => {
  for (const [inspection, [yes, no]] of Object.entries(SOURCES)) {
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
  for (const [binding, inspection, answer] of [
    ['*', 'UsesWhile', true],
    ['total', 'UsesLoop', true],
    ['total', 'UsesIf', true],
    ['total', 'UsesWhile', false],
    ['Intransitive:total', 'UsesLoop', false],
    ['Intransitive:total', 'Calls:add', true],
    ['plain', 'UsesIf', false],
    ['plain', 'UsesWhile', false],
    ['outer.plain', 'UsesWhile', true],
    ['Stack', 'DeclaresMethod:pop', true],
    ['Stack.push', 'Raises', true],
    ['Intransitive:Stack.push', 'Raises', false],
    ['Stack.pop', 'Raises', false],
    ['plain', 'DeclaresFunction:plain', true],
    ['plain', 'DeclaresFunction', false],
    ['total', 'DeclaresFunction', true],
    ['plain', 'DeclaresComputationWithArity1', true],
  ]) {
    t.equal(holds(PROGRAM, inspection, binding), answer, `${binding} ${inspection}`)
  }
  t.end()
})

test('the older names work', (t) => {
  const source = `${PROGRAM}; const down = (n) => down(n - 1)`
  for (const [inspection, yes, no] of [
    ['HasBinding', 'total', 'missing'],
    ['HasBinding', 'Stack.pop', 'Stack.total'],
    ['HasVariable', 'limit', 'total'],
    ['HasArity:1', 'total', 'outer'],
    ['HasDirectRecursion', 'down', 'total'],
    ['HasUsage:log', 'total', 'plain'],
    ['HasLambdaExpression', 'down', 'total'],
    ['HasArithmetic', 'total', 'plain'],
    ['HasIf', 'total', 'plain'],
    ['HasForeach', 'add', 'outer'],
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
  for (const [rule, cause] of [
    [{ inspection: 'UsesLop' }, /unknown inspection 'UsesLop': write one of Assigns, /],
    [{ inspection: 'HasGuards' }, /unknown inspection 'HasGuards'/],
    [{ inspection: 'toString' }, /unknown inspection/],
    [{ inspection: 'UsesIf:x' }, /UsesIf takes no target/],
    [{ inspection: 'Calls:f:WithNumber:1' }, /is no target for Calls/],
    [{ inspection: 'Calls:===' }, /is no target for Calls/],
    [{ inspection: 'Calls:f()' }, /is no target for Calls/],
    [{ inspection: 'Calls', args: { name: '' } }, /is no target for Calls/],
    [{ inspection: 'Calls:f', args: { name: 'g' } }, /one target/],
    [{ inspection: 'HasArity', binding: 'f' }, /write HasArity:2/],
    [{ inspection: 'Uses If' }, /is no inspection/],
    [{ inspection: 'UsesIf', binding: 'Transitive:f' }, /is no binding/],
    [{ inspection: 'UsesIf', bindng: 'f' }, /each rule as/],
    [{ inspection: 'Calls', args: ['f'] }, /each rule as/],
  ]) {
    t.throws(() => analyse('a', [{ ...rule, expected: false }]), cause, JSON.stringify(rule))
  }
  t.throws(
    () => holds('import a from "a"\nlet = = 1', 'Not:UsesIf'),
    /SyntaxError: the source does not parse: .* on line 2/,
  )
  t.throws(() => holds(`a${'.b'.repeat(50_000)}`, 'UsesIf'), /nested too deeply/)
  t.throws(() => holds(' '.repeat(2 ** 24 + 1), 'UsesIf'), /the limit is 16 MB/)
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
  for (const [yaml, cause] of [
    ['expectation:\n- inspection: UsesIf', /:1: unknown key 'expectation'/],
    ['expectations:\n- inspection: UsesIf\n  bindng: f', /:3: unknown key 'bindng'/],
    ['expectations:\n- binding: f', /:2: this expectation has no inspection/],
    ['expectations:\n- UsesIf', /:2: an expectation has the keys binding, inspection/],
    ['expectations:\n- binding: *\n  inspection: UsesIf', /:2: .*write "\*" in quotes/],
    ['expectations:\n- inspection: !Not UsesIf', /:2: .*starts with ! in quotes/],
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
  t.throws(() => analyse('a', rules, { parse: parser }), /the options \{ parser \}/)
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

test('other spellings', (t) => {
  t.ok(holds('window.console.log(1)', 'UsesPrint'))
  t.ok(holds('for (;;);', 'HasFor'))
  t.end()
})
