const { spawnSync } = require('node:child_process')
const test = require('tape')
const { exec, node, project } = require('../../support/programs.js')

process.env.COLUMNS = '30'
// On a terminal the drawings would follow its width and have colours.
require('node:tty').isatty = () => false
const {
  getInnerWidth,
  terminalSize,
  makeBox,
  makeBoxAsync,
  makeHeader,
  makeHorizontalBoxes,
  makeLine,
  makeStackedBoxes,
} = require('tapwright/box')

const TIGHT = { paddingLeft: 0, paddingRight: 0 }

const DRAWINGS = [
  { name: 'a string', drawn: makeBox('Hello'), rows: ['┌─────────┐', '│  Hello  │', '└─────────┘'] },
  {
    name: 'a title',
    drawn: makeBox({ title: 'Title', content: 'a\r\nb', borderStyle: 'rounded' }),
    rows: ['╭─────────╮', '│  Title  │', '├─────────┤', '│  a      │', '│  b      │', '╰─────────╯'],
  },
  {
    name: 'sections',
    drawn: makeBox({
      title: { left: 'a', center: 'b', right: 'c', paddingLeft: 0, paddingRight: 0 },
      content: { right: 'too long to fit', truncate: true, paddingTop: 1 },
      width: 13,
    }),
    rows: [
      '┌───────────┐',
      '│a    b    c│',
      '├───────────┤',
      '│           │',
      '│  too lo…  │',
      '└───────────┘',
    ],
  },
  {
    name: 'parts that do not fit on one row',
    drawn: makeBox({ content: { left: 'left', right: 'right' }, width: 8, ...TIGHT }),
    rows: ['┌──────┐', '│left  │', '│ right│', '└──────┘'],
  },
  {
    name: 'padding, margins and alignment',
    drawn: makeBox({
      ...TIGHT,
      content: 'x',
      textAlign: 'center',
      minWidth: 7,
      paddingBottom: 1,
      marginTop: 1,
      marginLeft: 2,
      marginBottom: 1,
      borderStyle: 'ascii',
    }),
    rows: ['', '  +-----+', '  |  x  |', '  |     |', '  +-----+', ''],
  },
  {
    name: 'wrapping at spaces, and inside a long word',
    drawn: makeBox({ content: 'one two  three abcdefghij 日本語日本', maxWidth: 9, ...TIGHT }),
    rows: [
      '┌───────┐',
      '│one two│',
      '│three  │',
      '│abcdefg│',
      '│hij    │',
      '│日本語 │',
      '│日本   │',
      '└───────┘',
    ],
  },
  {
    name: 'no wrapping',
    drawn: makeBox({ content: '日本語日本', wrapText: false, width: '20%', ...TIGHT }),
    rows: ['┌────┐', '│日… │', '└────┘'],
  },
  {
    name: 'content from a function',
    drawn: makeBox({ content: ({ innerWidth }) => '='.repeat(innerWidth), marginLeft: 20 }).replace(
      /^ +/gm,
      '',
    ),
    rows: ['┌────────┐', '│  ====  │', '└────────┘'],
  },
  {
    name: 'text in the border',
    drawn: makeBox({
      content: 'x',
      borderText: 'hi',
      borderTextAlign: 'right',
      width: 10,
      borderStyle: 'double',
    }),
    rows: ['╔═══ hi ═╗', '║  x     ║', '╚════════╝'],
  },
  {
    name: 'borders left out, and an icon',
    drawn: makeBox({ content: 'x', icon: '>', borderTop: false, borderBottom: false, borderRight: false }),
    rows: ['│  > x  '],
  },
  {
    name: 'no border',
    drawn: makeBox({ title: 'a', content: 'b', borderStyle: 'none' }),
    rows: ['  a  ', '  b  '],
  },
  {
    name: 'a border of wide characters',
    drawn: makeBox({ content: 'x', borderStyle: 'stars', ...TIGHT }),
    rows: ['✨✨✨', '✨x ✨', '✨✨✨'],
  },
  {
    name: 'control characters',
    drawn: makeBox({ content: '\x1b[2J\t\r', ...TIGHT }),
    rows: ['┌─────────────┐', '│\\u001b[2J  \\r│', '└─────────────┘'],
  },
  { name: 'a header', drawn: makeHeader('Hi'), rows: ['──────┐', '  Hi  │', '──────┘'] },
  { name: 'a plain line', drawn: makeLine(), rows: ['─'.repeat(30)] },
  { name: 'a line with text', drawn: makeLine('日本'), rows: ['──────────── 日本 ────────────'] },
  {
    name: 'a line with three texts',
    drawn: makeLine({ left: 'a', center: 'b', right: 'c', maxWidth: 21, borderStyle: 'bold' }),
    rows: ['━━━━ a ━━ b ━━ c ━━━━'],
  },
  {
    name: 'a line with too much text',
    drawn: makeLine({
      text: 'abc\ndefghijk',
      textAlign: 'left',
      maxWidth: 12,
      paddingLeft: 1,
      paddingRight: 1,
    }),
    rows: ['─ abc defg…─'],
  },
  {
    name: 'stacked boxes',
    drawn: makeStackedBoxes([{ title: 'a', content: 'b', textAlign: 'right' }, 'ccc'], TIGHT),
    rows: ['┌───┐', '│  a│', '├───┤', '│  b│', '├───┤', '│ccc│', '└───┘'],
  },
  {
    name: 'boxes side by side',
    drawn: makeHorizontalBoxes(['a', { content: 'b\nc', borderStyle: 'bold' }], { gap: 2, ...TIGHT }),
    rows: ['┌─┐  ┏━┓', '│a│  ┃b┃', '│ │  ┃c┃', '└─┘  ┗━┛'],
  },
  {
    name: 'merged boxes',
    drawn: makeHorizontalBoxes(
      [{ title: 'a', content: 'b' }, 'c', ...Array(2).fill({ title: 'd', content: 'e' })],
      {
        mergeBoxes: true,
        ...TIGHT,
      },
    ),
    rows: ['┌─┬─┬─┬─┐', '│a│c│d│d│', '├─┤ ├─┼─┤', '│b│ │e│e│', '└─┴─┴─┴─┘'],
  },
  {
    name: 'boxes that wrap, at the right',
    drawn: makeHorizontalBoxes(['a', 'b', 'c'], {
      marginLeft: 22,
      justifyContent: 'flex-end',
      ...TIGHT,
    }).replace(/^ {22}/gm, ''),
    rows: [' ┌─┐ ┌─┐', ' │a│ │b│', ' └─┘ └─┘', '     ┌─┐', '     │c│', '     └─┘'],
  },
  {
    name: 'boxes that are spread out',
    drawn: makeHorizontalBoxes(['a', 'b'], {
      justifyContent: 'space-between',
      borderStyle: 'none',
      ...TIGHT,
    }),
    rows: [`a${' '.repeat(28)}b`],
  },
  {
    name: 'boxes that get narrower',
    drawn: makeHorizontalBoxes(['a'.repeat(20), 'b'.repeat(20)], {
      wrap: false,
      borderStyle: 'none',
      ...TIGHT,
    }),
    rows: [`${'a'.repeat(14)} ${'b'.repeat(14)}`, 'aaaaaa         bbbbbb        '],
  },
  {
    name: 'edges of your own, over those of the style',
    drawn: makeBox({
      title: 'a',
      content: 'b',
      edges: { horizontal: '=', horizontalTop: '~', verticalLeft: '>', leftTop: '*' },
      ...TIGHT,
    }),
    rows: ['*~┐', '>a│', '├=┤', '>b│', '└=┘'],
  },
  {
    name: 'several lines',
    drawn: makeLine({ lines: 2, maxWidth: 3, edges: { horizontal: '=' } }),
    rows: ['===', '==='],
  },
  {
    name: 'boxes that are connected at the top and the bottom',
    drawn: makeHorizontalBoxes(['a', 'b', 'c'], { connectRows: ['top', 'bottom'], gap: 2, ...TIGHT }),
    rows: ['┌─┬──┬─┬──┬─┐', '│a│  │b│  │c│', '└─┴──┴─┴──┴─┘'],
  },
  {
    name: 'boxes that are connected wherever their rows are alike',
    drawn: makeHorizontalBoxes([{ title: 'a', content: 'b' }, 'c'], { connectRows: 'all', ...TIGHT }),
    rows: ['┌─┬─┬─┐', '│a├─┤c│', '├─┤ │ │', '│b├─┤ │', '└─┴─┴─┘'],
  },
  {
    name: 'a line with text at both ends',
    drawn: makeLine({ left: 'Section', right: 'v1.2.3', maxWidth: 37 }),
    rows: ['──── Section ──────────── v1.2.3 ────'],
  },
  {
    name: 'a line with text in the middle',
    drawn: makeLine({ text: 'Section Title', maxWidth: 35 }),
    rows: ['────────── Section Title ──────────'],
  },
  { name: 'no boxes', drawn: makeStackedBoxes([]) + makeHorizontalBoxes([]), rows: [''] },
]

test('each option changes the drawing', (t) => {
  for (const { name, drawn, rows } of DRAWINGS) t.deepEqual(drawn.split('\n'), rows, name)
  t.end()
})

test('the sizes that content can be made for', async (t) => {
  process.env.LINES = '12'
  t.deepEqual(terminalSize(), { columns: 30, rows: 12 }, 'the terminal')
  t.equal(getInnerWidth(), 24, 'inside the borders and the padding')
  t.equal(getInnerWidth({ paddingLeft: 1, paddingRight: 0, marginLeft: 5 }), 22, 'beside a margin')
  const content = async ({ innerWidth }) => '='.repeat(innerWidth)
  t.equal(await makeBoxAsync({ content, width: 9 }), makeBox('==='), 'content that is waited for')
  const refused = await makeBoxAsync({ content: async () => 3 }).catch((error) => error.message)
  t.match(refused, /content of makeBoxAsync needs a string/)
})

test('wide characters and colours measure right', (t) => {
  const cases = [
    { text: '日本語', columns: 6 },
    { text: 'e\u0301', columns: 1 },
    { text: '👩‍👩‍👧', columns: 2 },
    { text: '❤️', columns: 2 },
    { text: '\x1b[38;2;1;2;3mx\x1b[39m', columns: 1 },
  ]
  for (const { text, columns } of cases)
    t.equal(
      makeBox({ content: text, ...TIGHT }).split('\n')[0],
      `┌${'─'.repeat(columns)}┐`,
      JSON.stringify(text),
    )
  t.end()
})

test('any text fills a box of any width evenly, and none of it is lost', (t) => {
  const fc = require('fast-check')
  const text = fc.array(fc.constantFrom('a', 'bcd', ' ', '日', '\n', '\x1b[31m', '\x1b[0m'), {
    maxLength: 40,
  })
  const letters = (drawn) => drawn.match(/[a-d日]/g)?.join('')
  const isEven = (parts, width, textAlign) => {
    const drawn = makeBox({ content: parts.join(''), width, textAlign })
    const rows = drawn.replaceAll('日', '..').split('\n')
    return rows.every((row) => row.length === width) && letters(drawn) === letters(parts.join(''))
  }
  const property = fc.property(
    text,
    fc.integer({ min: 8, max: 30 }),
    fc.constantFrom('left', 'center', 'right'),
    isEven,
  )
  t.equal(fc.check(property, { numRuns: 300 }).counterexample, null)
  t.end()
})

test('a wrong option says what to write', (t) => {
  const cases = [
    {
      draw: () => makeBox({ contnet: 'x' }),
      says: /makeBox has no option "contnet": the options are content/,
    },
    {
      draw: () => makeBox({ borderStyle: 'round' }),
      says: /borderStyle in makeBox needs one of normal, rounded/,
    },
    { draw: () => makeLine({ color: '#12' }), says: /color in makeLine needs a colour such as 'red'/ },
    { draw: () => makeBox({ paddingLeft: -1 }), says: /needs a whole number from 0 up, but got -1/ },
    { draw: () => makeBox({ title: { lfet: 'x' } }), says: /the title of makeBox has no option "lfet"/ },
    { draw: () => makeBox({ content: async () => 'x' }), says: /content of makeBox needs a string.*Promise/ },
    { draw: () => makeBox({ edges: { top: '=' } }), says: /edges in makeBox needs .* any of leftTop/ },
    { draw: () => makeLine({ edges: { horizontal: '\n' } }), says: /edges in makeLine needs/ },
    {
      draw: () => makeHorizontalBoxes([], { connectRows: true }),
      says: /needs one of top, content, bottom, all/,
    },
    { draw: () => makeHeader(3), says: /makeHeader needs a string or an object of options, but got 3/ },
    { draw: () => makeStackedBoxes('x'), says: /needs a list of boxes/ },
  ]
  for (const { draw, says } of cases) t.throws(draw, says)
  t.end()
})

const PROGRAM = `
const before = process.eventNames().length
const { logBox, logHeader, logLine } = require('tapwright/box')
logBox({ content: 'a \\x1b[31mb c\\x1b[39m d', color: '#0f8', borderColor: 'cyanBright', width: 9 })
logBox({ content: 'filled', borderStyle: 'filled', backgroundColor: 'blue', fontStyle: 'bold' })
logLine({ text: 'line', color: 'gray', lineBackgroundColor: 'red' })
logBox({ borderText: 'label', borderTextColor: 'magenta' })
logBox.success('100%s'); logHeader.warning('careful'); logLine.info('note')
logBox.error(new RangeError('boom'))
console.log('listeners: ' + (process.eventNames().length - before))`

test('the log forms print, and a pipe gets no colour', async (t) => {
  const env = { FORCE_COLOR: '1', CI: '1', COLUMNS: '60' }
  const { stdout, code } = await node(['log.js'], { cwd: project({ 'log.js': PROGRAM }), env })
  t.equal(code, 0)
  t.notOk(stdout.includes('\x1b'))
  t.match(stdout, /^│ {2}✔ 100%s {2}│\n.*\n.*\n {2}⚠ careful {2}│\n.*\n─+ ℹ note ─+$/m)
  t.match(stdout, /^│ {2}✖ RangeError: boom +│\n│ +at .*log\.js:9:\d+\) +│\n└/m)
  t.match(stdout, /listeners: 0/, 'the entry does not listen to the process')
})

const hasScript = process.platform === 'linux' && spawnSync('script', ['--version']).status === 0

test('a terminal gets colours, which stay inside the box', { skip: !hasScript }, async (t) => {
  const cwd = project({ 'log.js': PROGRAM })
  const onTerminal = async (extra) => {
    const env = { TERM: 'xterm', NODE: process.execPath, ...extra }
    const { stdout } = await exec('script', ['-qec', '"$NODE" log.js', '/dev/null'], { cwd, env })
    return stdout.replaceAll('\x1b[', '<')
  }
  const [coloured, plain] = await Promise.all([onTerminal(), onTerminal({ NO_COLOR: '1' })])
  const [side, green] = ['<96m│<39m', '<38;2;0;255;136m']
  const expected = [
    `${side}${green}  a <31mb<0m${green}  <39m${side}`,
    `${side}${green}  <31mc<39m${green} d<0m${green}  <39m${side}`,
    '<44m <49m<1m<44m  filled  <49m<22m<44m <49m',
    '<41m─',
    '<90m line <39m',
    '<35m label <39m',
    '<32m│<39m  ✔ 100%s',
  ]
  for (const part of expected) t.ok(coloured.includes(part), part)
  t.ok(plain.includes('│  a b  │') && !/<\d+m/.test(plain))
})
