// Compiles the programs in types/ against the published types, with `tapwright/strict-types` and without it.
const fs = require('node:fs')
const path = require('node:path')
const test = require('tape')
const { COMPILERS, OPTIONS, compile, tsconfig, typescript5 } = require('../../support/compilers.js')
const { copyPackage, project } = require('../../support/programs.js')

const FOLDER = path.join(__dirname, 'types')
const PROGRAMS = Object.fromEntries(
  fs.readdirSync(FOLDER).map((name) => [name, fs.readFileSync(path.join(FOLDER, name), 'utf8')]),
)
const STRICT = ['sound.ts', 'mistakes.ts', 'narrowing.ts']
const BUNDLER = { module: 'esnext', moduleResolution: 'bundler' }

const cwd = project(
  {
    ...PROGRAMS,
    'package.json': '{ "type": "module" }',
    'turn-on.cts': "import 'tapwright/strict-types'",
    'loose.json': tsconfig(['sound.ts', 'mistakes.ts'], {}),
    'released.json': tsconfig(['released.ts'], { declaration: true }),
    'released-lax.json': tsconfig(['released.ts'], { strict: false }),
    'by-import.json': tsconfig([...STRICT, 'turn-on.cts']),
    'by-types.json': tsconfig(STRICT, { ...BUNDLER, types: ['tapwright/strict-types'] }),
  },
  { bare: true },
)
// Through a link, the compiler could name types that an installed package hides.
copyPackage(path.join(cwd, 'node_modules', 'tapwright'))

/** Each statement of mistakes.ts, with its lines and the text that its error must have. */
function mistakes() {
  const lines = PROGRAMS['mistakes.ts'].split('\n')
  const starts = lines.flatMap((line, index) => (line.startsWith('// Error: ') ? [index] : []))
  return starts.map((start, index) => ({
    text: lines[start].slice('// Error: '.length),
    statement: lines[start + 1],
    isAt: (line) => line > start && line <= (starts[index + 1] ?? lines.length),
  }))
}

const lineOf = (error) => Number(/^mistakes\.ts\((\d+)/.exec(error)?.[1])

for (const [compiler, findTsc] of Object.entries(COMPILERS)) {
  test(`without strict types, all compiles with ${compiler}`, async (t) => {
    const errors = await compile(findTsc(), cwd, 'loose.json', 'released.json', 'released-lax.json')
    t.deepEqual(errors, [], 'sound checks, mistakes, and programs written for 0.3.0')
  })

  for (const config of ['by-import.json', 'by-types.json']) {
    test(`strict types, turned on by ${config}, with ${compiler}`, async (t) => {
      const errors = await compile(findTsc(), cwd, config)
      const wanted = mistakes()
      const others = errors.filter((error) => !wanted.some(({ isAt }) => isAt(lineOf(error))))
      t.deepEqual(others, [], 'sound checks compile, and assert narrows')
      for (const { text, statement, isAt } of wanted) {
        const own = errors.filter((error) => isAt(lineOf(error)))
        const isReadable = own.length === 1 && own[0].includes(text) && !own[0].includes('No overload')
        t.equal(isReadable ? text : own.join(''), text, `one readable error for ${statement}`)
      }
    })
  }
}

/** Each `|` marks the cursor, and what follows the arrow is all that the editor should offer there. */
const COMPLETIONS = [
  ["assert('a', () => user).equals({ | })", 'address id name nickname'],
  ["assert('a', () => loadUser(1)).not.equals({ id: 1, name: expect.anything(), | })", 'address nickname'],
  ["assert('a', () => user).equals({ address: { | } })", 'city zip'],
  ["assert('a', () => cart).equals({ items: [{ | }] })", 'name price'],
  ["assert('a', () => cart).equals({ status: '|' })", 'open paid'],
  ['expect(findUser("Ada")?.address).toEqual({ | })', 'city zip'],
  ['expect(loadUser(1)).resolves.toMatchObject({ address: { | } })', 'city zip'],
]

function completionSource() {
  let text =
    "import { assert, expect } from 'tapwright'\nimport { cart, findUser, loadUser, user } from './shop.js'\n"
  const cursors = COMPLETIONS.map(([code]) => {
    const cursor = text.length + code.indexOf('|')
    text += `${code.replace('|', '')}\n`
    return cursor
  })
  return { text, cursors }
}

for (const types of [[], ['tapwright/strict-types']]) {
  test(`an editor completes expected values, ${types.length > 0 ? 'with' : 'without'} strict types`, (t) => {
    const ts = require(typescript5())
    const { text, cursors } = completionSource()
    const file = path.join(cwd, 'editing.ts')
    fs.writeFileSync(file, text)
    const service = ts.createLanguageService({
      ...ts.sys,
      useCaseSensitiveFileNames: () => ts.sys.useCaseSensitiveFileNames,
      getCurrentDirectory: () => cwd,
      getCompilationSettings: () => ts.convertCompilerOptionsFromJson({ ...OPTIONS, types }, cwd).options,
      getScriptFileNames: () => [file],
      getScriptVersion: () => '1',
      getScriptSnapshot: (name) => ts.ScriptSnapshot.fromString(ts.sys.readFile(name) ?? ''),
      getDefaultLibFileName: ts.getDefaultLibFilePath,
    })
    for (const [index, [code, wanted]] of COMPLETIONS.entries()) {
      const offered = service.getCompletionsAtPosition(file, cursors[index], {})?.entries ?? []
      t.equal(
        offered
          .map(({ name }) => name)
          .sort()
          .join(' '),
        wanted,
        code,
      )
    }
    t.end()
  })
}
