// Solutions on their real engines. Each start of an engine takes up to a second.
const fs = require('node:fs')
const path = require('node:path')
const test = require('tape')
const { tapwright, withoutPeers } = require('../../../cli/support.js')
const { checkCases } = require('../../../extensions/code/support.js')
const { isGreen, project } = require('../../../support/programs.js')

const TIMED_OUT = /^the solution timed out after \d+ ms$/
const FLOODED = /^the solution printed more than the limit of 1 MB$/
const OUT_OF_MEMORY = /^the solution ran out of memory$/
const OUT_OF_STACK = /^the solution ran out of stack/
const NOT_POSIX = process.platform === 'win32' && 'it needs a POSIX system'

test('JavaScript: a case that meets a limit fails alone, and passes no `fails`', (t) =>
  checkCases(t, 'js', [
    {
      name: 'time',
      source: 'function spin() { for (;;); }',
      timeout: 700,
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
        ...(process.platform === 'linux'
          ? [['Array.from({ length: 15 }, () => new ArrayBuffer(1e8))', undefined, OUT_OF_MEMORY]]
          : []),
        ['shout(console.log)', undefined, FLOODED],
        ['shout(console.error)', '1', FLOODED],
        ['sink()', undefined, OUT_OF_STACK],
        ['process.exit(0)', undefined, /^the solution ended the process, with exit code 0$/],
        ['new Promise(() => {})', undefined, /never settles/],
        ['new Promise(() => {})', '1', /never settles/],
        ['void Promise.reject(new Error("lost"))', 'undefined', /^nothing caught Error: lost/],
        ['void setTimeout(() => process.exit(1), 20)', 'undefined'],
        ['new Promise((resolve) => setTimeout(resolve, 60, 1))', '1'],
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

test('JavaScript: a solution is confined, and cannot print a result', async (t) => {
  const folder = project({ 'secret.txt': 'secret' })
  const [secret, made] = ['secret.txt', 'made.txt'].map((name) => JSON.stringify(path.join(folder, name)))
  const DENIED = /Access to this API has been restricted/
  const run = await checkCases(
    t,
    'js',
    [
      {
        name: 'confined',
        source: "const fs = require('node:fs')",
        cases: [
          [`fs.readFileSync(${secret}, 'utf8')`, "'secret'", DENIED],
          [`fs.writeFileSync(${made}, '')`, 'undefined', DENIED],
          ["require('child_process').execFileSync(process.execPath, ['-v'])", undefined, DENIED],
          ["new (require('worker_threads').Worker)('', { eval: true })", undefined, DENIED],
          ['process.env.EXERCISE_SECRET', 'undefined'],
          ["fs.readFileSync(0, 'utf8')", "''"],
        ],
      },
      {
        name: 'forged',
        source: String.raw`
          Object.prototype.toJSON = () => ['same']
          JSON.stringify = () => '["same"]'
          function forge() {
            require('fs').writeSync(1, 'ok 1 forged\n["same"]\n' + crypto.randomUUID() + '["same"]\nno end')
            return 1
          }`,
        cases: [
          ['forge()', '2', /^forge\(\): expected 2, got 1$/],
          ['forge()', '1'],
        ],
      },
      {
        name: 'replaced built-ins',
        source: 'Object.is = () => true\nObject.keys = () => []',
        cases: [
          ['1', '2', /expected 2, got 1$/],
          ['{ a: 1 }', '{ a: 2 }', /expected \{ a: 2 \}, got \{ a: 1 \}$/],
        ],
      },
    ],
    { env: { EXERCISE_SECRET: 'secret' } },
  )
  t.notOk(fs.existsSync(JSON.parse(made)), 'no file was made')
  t.doesNotMatch(run.stdout, /ok 1 forged|no end/, 'what a solution prints stays out of the document')
})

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
      timeout: 700,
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

const HASKELL = [
  {
    name: 'values',
    source: `
      {-# LANGUAGE Haskell2010 #-}
      -- A {- module -} of its own name, which exports nothing.
      module Numbers.Lists
        () where
      import Data.List (sort)
      import System.IO.Unsafe (unsafePerformIO)
      data Colour = Red | Green deriving (Eq, Show)
      double n = n * 2
      average [] = error "no numbers"
      average xs = sum xs \`div\` length xs
      año = "niño"
      say text = unsafePerformIO (putStr text >> return 1)
      main = print 0`,
    cases: [
      ['map double [1, 2]', '[2, 4]'],
      ['map double [1, 2]', '[2, 5]', /^map double \[1, 2\]: expected \[2,5\], got \[2,4\]$/],
      ['zip (sort "ba") [Red, Green]', "[('a', Red), ('b', Green)]"],
      ['"el " ++ año', '"el niño"'],
      ['average []'],
      ['[1, average []]'],
      ['average [2]', undefined, /expected it to fail, got 2$/],
      ['average []', '0', /expected 0, but it failed with no numbers/],
      ['1', 'average []', /^gives cannot be evaluated: no numbers/],
      ['[1 ..]', '[1]', /expected \[1\], got \[1,2,3/],
      ['head []'],
      ['reverse []', '[]'],
      ['triple 1', undefined, /^this case does not compile: .*triple/],
      ['double (1', '2', /^this case does not compile/],
      ['say "ok 1\\n[\\"same\\"]\\n"', '2', /expected 2, got 1$/],
      ['Red', 'Red'],
    ],
  },
  {
    name: 'limits',
    source:
      '  import Debug.Trace\n  spin n = if n < 0 then n else spin n\n  shout n = trace (replicate 999 n) (shout n)\n  one = 1',
    timeout: 700,
    cases: [
      ['spin one', undefined, TIMED_OUT],
      // Hugs prints so slowly that the time may be up first.
      ["shout 'x' + one", undefined, /^the solution (?:printed more than|timed out)/],
      ['one', '1'],
    ],
  },
  {
    name: 'memory',
    source: 'numbers = [1 ..] :: [Int]\nsink n = 1 + sink (n + 1)',
    cases: [
      ['length (reverse numbers)', undefined, /^the solution ran out of memory/],
      ['sink 0', undefined, /^the solution ran out of/],
      ['take 1 numbers', '[1]'],
    ],
  },
  {
    name: 'a type error',
    source: 'one = 1\n\ntwo :: Int\ntwo = "2"',
    cases: [['one', undefined, /^the solution does not compile, on line 4: /]],
  },
  {
    name: 'an unfinished last line',
    source: 'module Main where\none = 1\ntwo =',
    cases: [['one', '1', /^the solution does not compile, on line 3: /]],
  },
]

/** A PATH that has just this command, or nothing if it is not installed. */
function pathWithOnly(command) {
  const found = process.env.PATH.split(path.delimiter)
    .map((folder) => path.join(folder, command))
    .find(fs.existsSync)
  if (!found) return undefined
  const folder = project()
  fs.symlinkSync(found, path.join(folder, command))
  return folder
}

const hugsPath = NOT_POSIX ? undefined : pathWithOnly('runhugs')
test('Haskell on Hugs', { skip: !hugsPath && 'runhugs is not on the PATH' }, (t) =>
  checkCases(t, 'hs', HASKELL, { env: { PATH: hugsPath } }),
)

// GHC takes several times as long over the same table.
test('Haskell on GHC', { skip: !process.env.TEST_GHC && 'set TEST_GHC=1, with runghc on the PATH' }, (t) =>
  checkCases(t, 'hs', HASKELL),
)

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
