// Solutions on their real engines. Each start of an engine takes up to a second.
const test = require('tape')
const { tapwright, withoutPeers } = require('../../../cli/support.js')
const { checkCases } = require('../../../extensions/code/support.js')
const { isGreen } = require('../../../support/programs.js')

const TIMED_OUT = /^the solution timed out after \d+ ms$/
const FLOODED = /^the solution printed more than the limit of 1 MB$/
const OUT_OF_MEMORY = /^the solution ran out of memory$/
const OUT_OF_STACK = /^the solution ran out of stack/

test('JavaScript: a case that meets a limit fails alone, and passes no `fails`', (t) =>
  checkCases(t, 'js', [
    {
      name: 'time',
      source: 'function spin() { for (;;); }',
      timeout: 1500,
      cases: [
        ['spin()', undefined, TIMED_OUT],
        ['1', '1'],
      ],
    },
    {
      name: 'the other limits',
      source: `
        function hoard() { for (const all = []; ; ) all.push(new Array(1e6).fill(0)) }
        function shout(log) { for (;;) log('x'.repeat(1000)) }
        const sink = () => sink() + 1`,
      cases: [
        ['hoard()', undefined, OUT_OF_MEMORY],
        ['shout(console.log)', undefined, FLOODED],
        ['shout(console.error)', '1', FLOODED],
        ['sink()', undefined, OUT_OF_STACK],
        ['2n ** 2n ** 40n', undefined, OUT_OF_MEMORY],
        ['process.exit(0)', undefined, /^the solution ended the process, with exit code 0$/],
        ['new Promise(() => {})', undefined, /never settles/],
        ['new Promise(() => {})', '1', /never settles/],
        ['void Promise.reject(new Error("lost"))', 'undefined', /^nothing caught Error: lost/],
        // The case after one that leaves a timer gets a new process.
        ['void (globalThis.left = setTimeout(() => process.exit(1), 1e6))', 'undefined'],
        ['typeof left', '"undefined"'],
        ['console.log("x".repeat(700_000))', 'undefined'],
        ['console.log("x".repeat(700_000))', 'undefined'],
      ],
    },
    {
      name: 'an exit while it loads',
      source: 'process.exit(0)',
      cases: [
        ['1', '1', /exit code 0, before any case ran$/],
        ['1', undefined, /exit code 0, before any case ran$/],
      ],
    },
  ]))

test('JavaScript: `fails` wants an error that the solution means, and not a mistake', (t) =>
  checkCases(t, 'js', [
    {
      name: 'mistakes',
      source: `
        const misspeltMethod = (list) => list.sumar()
        const misspeltProperty = (list) => list.lenght.toFixed()
        const misspeltList = (box) => [...box.itmes]
        function assignsConstant() { const n = 1; n = 2 }
        const forgetsNew = () => Map()`,
      cases: [
        ['misspeltMethod([])', undefined, /^TypeError: list.sumar is not a function, on line 1$/],
        ['misspeltProperty([])', undefined, /^TypeError: Cannot read properties of undefined .*, on line 2$/],
        ['misspeltList({ items: [] })', undefined, /is not iterable/],
        ['assignsConstant()', undefined, /Assignment to constant/],
        ['forgetsNew()', undefined, /requires 'new'/],
        ['[1].map(Math.sqr)', undefined, /undefined is not a function/],
        ['import("lodash")', undefined, /^Error/],
      ],
    },
    {
      name: 'refusals',
      source: `
        class NoUser extends ReferenceError {}
        function refuse(error) { throw error }`,
      cases: [
        ['refuse(new TypeError("callback is not a function"))'],
        ['refuse(TypeError("list is not iterable"))'],
        ['refuse(new NoUser("Ada is not defined"))'],
        ['refuse(new RangeError("the box has its maximum size"))'],
        ['refuse("text")'],
        ['[].reduce((a, b) => a + b)'],
        ['JSON.parse("{")'],
        ['null.name'],
        ['new TypeError("a").constructor === TypeError && new NoUser() instanceof ReferenceError', 'true'],
        ['(async () => null.name)().catch((error) => error instanceof TypeError)', 'true'],
      ],
    },
  ]))

test('JavaScript and TypeScript: extra', async (t) => {
  await checkCases(t, 'js', [
    {
      name: 'each sees the other',
      extra: `
        const assert = require('node:assert')
        const twice = (n) => double(double(n))
        function check(n) { if (n < 0) throw new Error('negative') } // no line end`,
      source: `
        #!/usr/bin/env node
        'use strict'
        function double(n) { check(n); return n * 2 }
        function leak() { undeclared = 1 }`,
      cases: [
        ['twice(1)', '4'],
        ['double(-1)', '0', /failed with Error: negative, on line 3 of extra$/],
        ['leak()', 'undefined', /^ReferenceError: undeclared is not defined, on line 4$/],
      ],
    },
    {
      name: 'a script beside a module',
      extra: "const { sep } = require('node:path').posix",
      source: 'export const root = () => sep',
      cases: [['root()', '"/"']],
    },
    {
      name: 'a name that both declare',
      extra: '\n\nconst k = 1',
      source: 'let a\nconst k = 2',
      cases: [['k', '2', /^the solution does not compile: .*'k' has already been declared on line 2,/]],
    },
    {
      name: 'a syntax error in extra',
      extra: 'let a\nconst = 1',
      source: 'let b',
      cases: [['b', 'undefined', /^extra does not compile: Unexpected token on line 2,/]],
    },
  ])
  await checkCases(t, 'ts', [
    {
      name: 'types from extra',
      extra: 'interface Box { size: number }\nenum Size { Small }',
      source: "function open(box: Box) {\n  if (box.size === Size.Small) throw new Error('small')\n}",
      cases: [['open({ size: 0 })', 'undefined', /failed with Error: small, on line 2$/]],
    },
  ])
})

test('Prolog: extra', (t) =>
  checkCases(t, 'pl', [
    {
      name: 'clauses in both',
      extra: ':- op(700, xfx, likes).\nniño(josé).\nhappy(X) :- X likes _.',
      source: 'niño(inés).\ninés likes tea.\nroot(N, R) :- R is sqr(N).\nnext(N, M) :- M is N + 1.',
      cases: [
        ['niño(X)', '[josé, inés]'],
        ['happy(X)', '[inés]'],
        ['root(4, _)', undefined, /^the function sqr\/1 is not defined$/],
        ['next(a, _)'],
      ],
    },
    {
      name: 'a module',
      extra: 'base(1).',
      source: ':- module(m, []).\nnext(M) :- base(N), M is N + 1.',
      cases: [['next(M)', '[2]']],
    },
    {
      name: 'a syntax error in the solution',
      extra: 'a.\nb.\nc.',
      source: 'p(a).\np(b c).',
      cases: [['a', 'true', /Syntax error: .*, on line 2$/]],
    },
    {
      name: 'an error in extra',
      extra: 'a.\n:- missing.',
      source: 'p(a).',
      cases: [['a', 'true', /, on line 2 of extra$/]],
    },
  ]))

test('JavaScript: modules, and solutions that do not load', (t) =>
  checkCases(t, 'js', [
    {
      name: 'an ES module',
      source: `
        import { basename } from 'node:path'
        const hidden = await 2
        export function refuse() { throw new Error('no') }`,
      cases: [
        ['basename("a/b") + hidden', '"b2"'],
        ['refuse()', '1', /failed with Error: no, on line 3$/],
      ],
    },
    {
      name: 'a script that knows its path, and imports',
      source: `
        const { dirname } = require('node:path')
        const load = () => import('node:path')`,
      cases: [
        ['dirname(__filename)', '__dirname'],
        ['(await load()).posix.sep', '"/"'],
      ],
    },
    {
      name: 'a module that knows its path',
      source: `
        import { fileURLToPath } from 'node:url'
        const __filename = fileURLToPath(import.meta.url)`,
      cases: [['__filename.startsWith(import.meta.dirname)', 'true']],
    },
    {
      name: 'a syntax error',
      source: 'const a = 1\nconst = 2',
      cases: [['a', undefined, /^the solution does not compile: Unexpected token on line 2/]],
    },
    {
      name: 'an error while it loads',
      source: '#!/usr/bin/env node\nnull.a',
      cases: [['1', '1', /^the solution does not load: TypeError: .*, on line 2$/]],
    },
    {
      name: 'another file',
      source: "require('./helper.js')",
      cases: [['1', '1', /a solution can only use the modules of Node itself, on line 1$/]],
    },
  ]))

test('TypeScript', (t) =>
  checkCases(t, 'ts', [
    {
      name: 'types',
      source: `
        interface Box<T> { item: T }
        enum Colour { Red, Green }
        export function open<T>(box: Box<T> | null): T {
          if (!box) throw new Error('no box')
          return box.item
        }`,
      cases: [
        ['open<number>({ item: 1 })', 'Colour.Green as number'],
        ['open(null)', '1', /failed with Error: no box, on line 4$/],
        ['open(', undefined, /^run is not an expression: Expected/],
      ],
    },
    {
      name: 'a syntax error',
      source: 'let a: number\nlet b: = 1',
      cases: [['a', undefined, /^the solution does not compile: .* on line 2$/]],
    },
  ]))

test('Prolog', (t) =>
  checkCases(t, 'pl', [
    {
      name: 'solutions',
      source: `
        niño(josé).
        niño(inés).
        age(josé, 7).
        age(inés, 9).
        member(own, _).
        average(List, Mean) :- sum_list(List, Sum), length(List, Count), Mean is Sum / Count.
        :- op(700, xfx, likes).
        ana likes tea.
        forge :- writeln('ok 1'), writeln('["same"]'), fail.`,
      cases: [
        ['niño(josé)', 'true'],
        ['niño(ana)', 'false'],
        ['niño(ana)', 'true', /^niño\(ana\): expected true, got false$/],
        ['niño(X)', '[X = inés, X = josé]'],
        ['niño(X).', '[inés, josé]'],
        ['niño(X)', '[X = josé]', /expected \[X = josé\], got \[X = inés, X = josé\]$/],
        ['niño(X) ; niño(X)', '[inés, josé]', /got \[X = inés, X = inés, X = josé, X = josé\]$/],
        ['age(X, N)', '[(N = 9, X = inés), (X = josé, N = 7)]'],
        ['age(X, N)', '\n      - X = inés, N = 9\n      - X = josé, N = 7'],
        [
          'age(X, N)',
          '[(X = inés, N = 7), (X = josé, N = 9)]',
          /got \[\(X = inés, N = 9\), \(X = josé, N = 7\)\]$/,
        ],
        ['age(_Who, N)', '[7, 9]'],
        ['age(ana, N)', '[]'],
        ['niño(X)', '[Y = josé, Y = inés]', /^write each solution with the variables of the goal/],
        ['niño(X)', '[_, _]', /expected \[X = _, X = _\]/],
        ['niño(X)', 'josé', /^for Prolog, write true, false or a list/],
        ['length(L, 2)', '[[_, _]]'],
        ['between(1, inf, N)', '[1]', /only the first 21 were looked for/],
        ['X = Y', '[X = Y]'],
        ['niño(josé). niño(ana).', 'true', /^run goes on after a full stop$/],
        ['ana likes What', '[tea]'],
        ['average([], _)'],
        ['niño(ana)'],
        ['average([2], M)', undefined, /expected it to fail, got M = 2$/],
        ['average([], M)', 'false', /expected false, but it failed with Arithmetic: evaluation error/],
        ['missing(1)', undefined, /^the predicate missing\/1 is not defined$/],
        ['"niño(ana)"', undefined, /^run is not a goal/],
        ['niño(', undefined, /^run is not a term: Syntax error/],
        ['forge', 'true', /expected true, got false$/],
        ['length(L, 100000000)', undefined, /^the solution ran out of/],
        ['halt', undefined, /^the solution called halt$/],
        ['repeat, format("~*c", [4000, 0\'x]), fail', undefined, FLOODED],
      ],
    },
    {
      name: 'a module that loops',
      source: ':- module(m, []).\nspin :- spin.\nhidden.',
      timeout: 1500,
      cases: [
        ['hidden', 'true'],
        ['spin', undefined, TIMED_OUT],
      ],
    },
    {
      name: 'a syntax error',
      source: 'p(a).\n\np(b c).',
      cases: [['p(a)', 'true', /^the solution does not load: Syntax error: .*, on line 3$/]],
    },
  ]))

test('a case that a filter leaves out keeps nothing waiting', async (t) => {
  const exercise = `
    source: function spin() { for (;;); }
    timeout: 0
    test:
      - { name: quick, run: 1, gives: 1 }
      - { name: endless, run: spin(), gives: 1 }`
  isGreen(t, await tapwright({ 'a.test.yml': exercise }, ['--isolation', 'none', '--grep', 'quick']))
})

test('a missing engine is named, with what to install', async (t) => {
  const exercise = (language) => `language: ${language}\nsource: a\ntest: { run: a, fails: true }`
  const run = await withoutPeers({
    'a.test.yml': exercise('prolog'),
    'b.test.yml': exercise('typescript').replace('source: a', 'source: "let a: 1"'),
  })(['--isolation', 'none'])
  t.match(run.points[0].diag.message, /^running Prolog needs .* npm install --save-dev swipl-wasm$/)
  t.match(run.points[1].diag.message, /TypeScript needs .* npm install --save-dev esbuild$/)
  const cases = [['a', undefined, /^running Haskell needs runghc or runhugs, .* Install GHC/]]
  await checkCases(t, 'hs', [{ name: 'no PATH', source: 'a = 1', cases }], { env: { PATH: '' } })
})
