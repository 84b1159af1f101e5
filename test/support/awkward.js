const fc = require('fast-check')

const PIECES = [
  ...[
    'ok',
    'not ok',
    'ok 1',
    '1..2',
    'Bail out!',
    'TAP version 13',
    'pragma +strict',
    'Subtest: a',
    'tests 3',
    'fail 1',
  ],
  ...[
    '#',
    '# ',
    '\\#',
    'TODO',
    'skip',
    'time=3ms',
    '---',
    '...',
    '  ...',
    ': ',
    '- ',
    '{',
    '}',
    '|',
    '>',
    '&a',
    '%',
    '1.0',
  ],
  ...[
    'at: ',
    'stack:',
    'expected: ',
    ' ',
    '    ',
    '\n',
    '\n\n',
    '\r',
    '\t',
    '\\',
    "'",
    '"',
    "\\'",
    '<',
    ']]>',
  ],
  ...[
    '\0',
    '\u001b[31m',
    '\u007f',
    '\u0085',
    '\u00a0',
    '\u2028',
    '\u2029',
    '\ufeff',
    '\uffff',
    '\ud800',
    '😀',
    'é',
  ],
]
const text = fc
  .array(
    fc.oneof(
      { weight: 5, arbitrary: fc.constantFrom(...PIECES) },
      fc.string({ unit: 'binary', maxLength: 3 }),
    ),
    { maxLength: 5 },
  )
  .map((pieces) => pieces.join(''))
const value = fc.anything({
  key: text,
  values: [text, fc.double(), fc.constantFrom(null, undefined, true)],
  maxDepth: 2,
  maxKeys: 3,
  withBigInt: true,
  withMap: true,
  withSet: true,
  withDate: true,
  withNullPrototype: true,
})

/** What each kind of step runs, and its verdict. The wrapping in a failure makes the sides differ for certain. */
const STEPS = {
  pass: ['ok', (name, data) => `assert(${name}, () => (${data})).equals(${data})`],
  skip: ['skip', (name, _, words) => `test(${name}, () => {}, { skip: ${words} || true })`],
  values: [
    'not ok',
    (name, data, words) => `assert(${name}, () => [${data}, ${words}]).equals([${data}, ${words} + 'x'])`,
  ],
  texts: ['not ok', (name, _, words) => `assert(${name}, () => ${words}).equals(${name} + ${words} + '!')`],
  error: [
    'not ok',
    (name, data, words) => `test(${name}, () => { throw new Error(${words}, { cause: ${data} }) })`,
  ],
  operator: [
    'not ok',
    (name, data, words) => `test(${words}, (t) => t('!{===}', ${data}, ${data}, ${name}))`,
  ],
}

/** A seeded program of `count` points with hostile names, headings, logs and values, and its true verdicts. */
function awkwardProgram(seed, count) {
  const step = fc.tuple(fc.constantFrom(...Object.keys(STEPS)), text, value, text, text, text)
  const samples = fc.sample(step, { seed, numRuns: count })
  const lines = samples.map(([kind, name, data, ...texts]) => {
    const [words, heading, log] = texts.map((part) => JSON.stringify(part))
    const point = STEPS[kind][1](JSON.stringify(name), fc.stringify(data), words)
    return `header(${heading}); queue(() => process.stdout.write(${log})); ${point}`
  })
  return { source: lines.join('\n'), verdicts: samples.map(([kind]) => STEPS[kind][0]) }
}

module.exports = { awkwardProgram }
