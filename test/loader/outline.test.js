// What the outline finds in a source, also where a lexer alone would take a wrong turn.
const test = require('tape')
const { parseOutline } = require('../../dist/loader/parse-outline.js')
const { lexOutline } = require('../../dist/loader/read-outline.js')

function outlineOf(source, name) {
  const lexed = lexOutline(source, name)
  return lexed.isSure ? lexed : parseOutline(source, name, lexed)
}

const MISLEADING = {
  'a generic arrow with a comma': ['a.tsx', 'const same = <T,>(x: T) => x'],
  'a generic arrow with a bound': ['a.tsx', 'const same = <T extends object>(x: T) => x'],
  'a generic function type': ['a.tsx', 'type Same = <T>(x: T) => T'],
  'a generic call signature': ['a.tsx', 'interface Same { <T>(x: T): T }'],
  'a generic arrow before real JSX': ['a.tsx', 'const List = <T,>(x: T) => <ul>{x}</ul>'],
  'a division after an assertion': ['a.ts', 'const half = size! / 2;'],
  'a division after a type': ['a.ts', 'const half = size as Brand<number> / 2;'],
  'a division after a function': ['a.js', 'const odd = function () {} / 2;'],
}

for (const [kind, [name, code]] of Object.entries(MISLEADING)) {
  test(`${kind} hides nothing that follows`, (t) => {
    const { imports, hasAwait, hasImportMeta } = outlineOf(
      `${code}; await import('./late'); import.meta.url`,
      name,
    )
    t.deepEqual(
      { imports, hasAwait, hasImportMeta },
      { imports: ['./late'], hasAwait: true, hasImportMeta: true },
    )
    t.end()
  })
}

test('ordinary JSX and patterns need no parser', (t) => {
  t.ok(
    lexOutline('const a = <><p title="a">it\'s {x < 1}</p><br /></>; if (!/a/.test(b)) c()', 'a.tsx').isSure,
  )
  t.end()
})

test('a method that has the name of a keyword is no import', (t) => {
  const { imports, hasAwait, hasImportCall } = outlineOf(
    "db.import('./rows'); db?.require('./a'); db.await",
    'a.js',
  )
  t.deepEqual({ imports, hasAwait, hasImportCall }, { imports: [], hasAwait: false, hasImportCall: false })
  t.end()
})

test('a file that nothing can parse may import anything', (t) => {
  t.ok(outlineOf('const a = <T,>(x: T => {', 'a.tsx').hasComputedImport)
  t.end()
})

test('a file may replace a module if it mocks one, or spies on what may be exports', (t) => {
  const mayReplace = (source) => {
    const { replacesModules, spiesOnExports } = outlineOf(source, 'a.ts')
    return replacesModules || spiesOnExports
  }
  for (const source of [
    "jest.mock('./a')",
    "vi.mock<typeof a>('./a')",
    'const { doMock } = vi',
    "jest['mock']('./a')",
    "vi.spyOn(api, 'load')",
    "vi.spyOn(await import('./a'), 'load')",
    "sinon.stub(api, 'load')",
  ])
    t.ok(mayReplace(source), source)
  for (const source of [
    "// jest.mock('./a')",
    'expect(save.mock.calls).toEqual([])',
    "vi.spyOn(console, 'log')",
    "vi.spyOn(Cart.prototype, 'total')",
    "const cart = new Cart(); vi.spyOn(cart, 'total')",
    "text.replace(/a/, 'b')",
  ])
    t.notOk(mayReplace(source), source)
  t.end()
})
