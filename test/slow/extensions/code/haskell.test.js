// Solutions in Haskell, on GHC and on Hugs.
const fs = require('node:fs')
const path = require('node:path')
const test = require('tape')
const { checkCases } = require('../../../extensions/code/support.js')
const { project } = require('../../../support/programs.js')

const TIMED_OUT = /^the solution timed out after \d+ ms$/
const FROM_HUGS = /\nThis ran on Hugs, which knows less Haskell than GHC.*/

const ON_BOTH = [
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
      class Noisy a where noise :: a -> String
      instance Noisy Colour
      todo n = undefined + n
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
      ['todo 1', undefined, /^Prelude.undefined(?:, on line 15)?$/],
      ['noise Red', undefined, /noise/],
      ['error "" + 1', '1', /failed with an error without a message/],
      ['double', undefined, /^this case does not compile: \S/],
      ['double "a"', '"aa"', /^this case does not compile: \S/],
    ],
  },
  {
    name: 'limits',
    source:
      '  import Debug.Trace\n  spin n = if n < 0 then n else spin n\n  shout n = trace (replicate 999 n) (shout n)\n  one = 1',
    timeout: 1500,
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
  {
    name: 'extra',
    extra: `
      module Shapes (Shape) where
        import Data.List
          (sort)
        data Shape = Square Int deriving (Eq, Ord, Show)
        areas shapes = sort (map area shapes)
        side (Square n) = if n < 0 then error "negative" else n`,
    source: `
      import Data.Char (toUpper) -- for shout
      area shape = side shape ^ 2
      shout = map toUpper`,
    cases: [
      ['areas [Square 3, Square 2]', '[4, 9]'],
      ['shout (sort "ba")', '"AB"'],
      ['area (Square (-1))', '1', /failed with negative(?:, on line 6 of extra)?$/],
    ],
  },
  {
    name: 'a mistake in the solution, beside extra',
    extra: 'import Data.List\none = 1\nthree = 3',
    source: 'four = 4\ntwo = missing',
    cases: [['one', '1', /^the solution does not compile, on line 2: .*missing/]],
  },
  {
    name: 'a mistake in extra',
    extra: 'one = 1\nthree =',
    source: 'two = 2',
    cases: [['two', '2', /^extra does not compile, on line 2: /]],
  },
]

const ON_GHC = [
  {
    name: 'types as in GHCi',
    source: 'import Data.List (sortOn)\ndoble = (*2)\nmayor = max\nsmallest = head . sortOn abs',
    cases: [
      ['doble 1.5', '3.0'],
      ['doble (length "ab")', '4'],
      ['show (doble 2)', '"4"'],
      ['smallest <$> Just [-3, 2]', 'Just 2'],
    ],
  },
  {
    name: 'a pattern that compiles only in a plain module',
    source: 'pair :: String -> (Int, Double)\npair text = (a, b) where (a, b) = (read text, read text)',
    cases: [['pair "1"', '(1, 1.0)']],
  },
]

const ON_HUGS = [
  {
    name: 'what Hugs lacks',
    source: 'narrow n = fromInteger n :: Int',
    cases: [
      ['narrow (2 ^ 40)', undefined, /^arithmetic overflow$/],
      ['narrow <$> Just 1', 'Just 1', /^this case does not compile: Undefined variable "<\$>"$/],
    ],
  },
  {
    name: 'a type error that Hugs finds only after the misspelt name',
    source: 'dubble n = n * 2\none = not "a"',
    cases: [
      ['double 1', '2', /Undefined variable "double"$/],
      ['double 2', '4', /^the solution does not compile, on line 2: Type error.*: Bool$/s],
    ],
  },
  {
    name: 'a module that is not there',
    source: 'import Data.Text\none = 1',
    cases: [['one', '1', /^the solution does not compile: Can't find imported module "Data.Text"$/]],
  },
]

/** The path of a command on the PATH. */
function find(command) {
  const folders = process.env.PATH.split(path.delimiter)
  return folders.map((folder) => path.join(folder, command)).find(fs.existsSync)
}

/** A folder for the PATH that has only Hugs. Each start of it adds a line to the file `starts` there. */
function onlyHugs() {
  const folder = project()
  for (const command of ['runhugs', 'hugs']) {
    const script = `#!/bin/sh\necho ${command} >> "${folder}/starts"\nexec "${find(command)}" "$@"\n`
    fs.writeFileSync(path.join(folder, command), script, { mode: 0o755 })
  }
  return folder
}

const needs = (command) => ({ skip: !find(command) && `${command} is not on the PATH` })

test('Haskell on GHC', needs('runghc'), (t) => checkCases(t, 'hs', [...ON_BOTH, ...ON_GHC]))

test('Haskell on Hugs', needs('runhugs'), (t) =>
  checkCases(t, 'hs', [...ON_BOTH, ...ON_HUGS], { env: { PATH: onlyHugs() }, note: FROM_HUGS }),
)

test('cases that do not compile do not each start Hugs', needs('runhugs'), async (t) => {
  const source = 'data Box = Box Int\ndubble n = n * 2\nhalf :: Int -> Int\nhalf n = div n 2'
  const cases = [1, 2, 3, 4].flatMap((n) => [
    [`double ${n}`, `${n * 2}`, /^this case does not compile: Undefined variable "double"$/],
    [`|\n      double\n        ${n}`, undefined, /Undefined variable "double"$/],
    [`half "${n}"`, '0', /^this case does not compile: Type error in application/],
    [`Box ${n}`, `Box ${n}`, /^this case does not compile: .*(?:Eq|Show) Box/s],
    [`let double = dubble in double ${n}`, `${n * 2}`],
  ])
  const PATH = onlyHugs()
  await checkCases(t, 'hs', [{ name: 'misspelt', source, cases }], { env: { PATH }, note: FROM_HUGS })
  t.equal(fs.readFileSync(path.join(PATH, 'starts'), 'utf8'), 'runhugs\nhugs\nrunhugs\n', 'it starts 3 times')
})
