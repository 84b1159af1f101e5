const test = require('tape')
const { tapwright, withoutPeers } = require('../../cli/support.js')

const PASSES = /^passes$/
const JOINS = /:1: YAML joins these lines into one: write "source: \|"/

/** Each exercise has one point. `source` is YAML, and `file` is saved with `text` in it. */
async function check(t, exercises, run) {
  const files = exercises.flatMap(({ source, file, text, language, inspection = 'Declares:f' }, index) => {
    const yaml = [
      file ? `source_file: ${file}` : `source: ${source}`,
      language ? `language: ${language}` : '',
      `expectations: [{ inspection: "${inspection}" }]`,
    ]
    return [[`e${10 + index}.test.yml`, yaml.join('\n')], ...(file ? [[file, text]] : [])]
  })
  const { points, whole } = await run(Object.fromEntries(files), ['--isolation', 'none'])
  t.ok(whole && points.length === exercises.length, 'each exercise has its point')
  for (const [index, { source, file, says }] of exercises.entries()) {
    const { diag, skip } = points[index]
    t.match(diag?.message ?? (skip || 'passes'), says, JSON.stringify(file ?? source))
  }
}

test('an exercise file gives its language, and its source may be folded where that changes nothing', (t) =>
  check(
    t,
    [
      { file: 'a.hs', text: Buffer.from('\ufeffaño = 1\r\nf x\r\n\t| x = año\r\n', 'utf16le'), says: PASSES },
      { file: 'a.PL', text: 'f(josé).\r\n', says: PASSES },
      { file: 'a.ts', text: 'let f: number', says: PASSES },
      { file: 'a.txt', text: 'let f', says: PASSES },
      { file: 'b.ts', text: 'f(a).', language: 'Prolog', says: PASSES },
      { file: 'b.hs', text: 'f = 1\ng = )', says: /^the source does not parse: .* on line 2$/ },
      { file: 'c.hs', text: 'module M where\n-- later', says: /^the solution is empty$/ },
      { file: 'c.pl', text: '% later', says: /^the solution is empty$/ },
      { source: 'let f', inspection: 'Except:HasRedundantIf', says: /^there is nothing to check/ },
      { source: '>\n  let f // first\n  for (;;);', says: JOINS },
      { source: '>\n  let f // first\n  for (;;', says: JOINS },
      { source: 'let f\n  let g', says: JOINS },
      { source: '"function f() { return\n  g() }"', says: JOINS },
      { source: '>\n  f(a). % first\n  g(b).', language: 'prolog', says: JOINS },
      { source: '>\n  f = g\n  h = 1', language: 'haskell', says: JOINS },
      { source: '>\n  function f() {\n  return 1 } // done\n\n  f()', says: PASSES },
      { source: "let f = 'a wrapped\n  text'", says: PASSES },
      { source: '>\n  f(a).\n  f(b).', language: 'prolog', says: PASSES },
      { source: '>\n  f x\n    | x = 1 -- so\n    | otherwise = 2', language: 'haskell', says: PASSES },
    ],
    tapwright,
  ))

test('a missing parser gets the command that installs it', (t) =>
  check(
    t,
    [
      {
        file: 'a.hs',
        text: 'f = 1',
        says: /^reading Haskell needs .* --save-dev web-tree-sitter tree-sitter-haskell$/,
      },
      { file: 'a.pl', text: 'f.', says: /^reading Prolog needs .* --save-dev tau-prolog$/ },
      { file: 'a.ts', text: 'let f: 1', says: /^reading TypeScript needs .* @sveltejs\/acorn-typescript$/ },
      { file: 'plain.ts', text: 'let f', says: PASSES },
    ],
    (files, args) => withoutPeers(files)(args),
  ))
