const fs = require('node:fs')
const path = require('node:path')
const test = require('tape')
const { expect } = require('tapwright/expect')
const { esm, read, tapwright } = require('../../cli/support.js')
const { isGreen, isRed } = require('../../support/programs.js')
const { PRELUDE, suite } = require('./support.js')

/** In these sources `«old|new»` marks what an update changes, and `´` stands for a backtick. */
const before = (source) => source.replace(/«([^|]*)\|[^»]*»/g, '$1').replaceAll('´', '`')
const after = (source) => source.replace(/«[^|]*\|([^»]*)»/g, '$1').replaceAll('´', '`')

test('an update changes only the argument, in each style', async (t) => {
  const source = `test('first line', () => expect('é😀').toMatchInlineSnapshot(«|´"é😀"´»))
assert('queue', () => 1).toMatchInlineSnapshot(«|´1´»)
assert('is', () => 2).is('toMatchInlineSnapshot'«|, ´2´»)
assert('throws', () => { throw new Error('no') }).toThrowErrorMatchingInlineSnapshot(«|´[Error: no]´»)
test('others', async (t) => {
  process.chdir('..')
  t('toMatchInlineSnapshot', /[),]/.test(´\${')'}´)«|, ´true´»)
  t('toMatchInlineSnapshot', 'old', «'old'|´"old"´»,)
  expect([3, 4]).toEqual([expect.toMatchInlineSnapshot(«|´3´»), expect.toMatchInlineSnapshot(«"5"|´4´»)])
  await expect(Promise.resolve([5]))
\t.resolves.toMatchInlineSnapshot(/* ) */ «´´|´
\t\t[
\t\t  5,
\t\t]
\t´» /* kept */)
  expect({ id: 6 }).toMatchInlineSnapshot({ id: expect.any(Number) }«|, ´
    {
      "id": Any<Number>,
    }
  ´»)
  expect('\\´ \${a} \\\\ $&').toMatchInlineSnapshot(«|´"\\´ \\\${a} \\\\ $&"´»)
  expect('a\\n\\n b').toMatchInlineSnapshot(«undefined|´
    "a

     b"
  ´»)
  for (const same of [7, 7]) expect(same).toMatchInlineSnapshot(«|´7´»)
  expect(8).toMatchInlineSnapshot( '8' )
})`
  const project = suite(before(source))
  const file = path.join(project.cwd, 'test.js')
  fs.chmodSync(file, 0o750)
  isRed(t, await project.run(), /the inline snapshot is missing.*--update-snapshots test\.js/)
  t.equal(project.read('test.js'), PRELUDE + before(source))
  const updated = await project.update()
  isGreen(t, updated)
  t.equal(updated.logs[1], 'wrote the inline snapshot at test.js:2')
  t.equal(project.read('test.js'), PRELUDE + after(source))
  if (process.platform !== 'win32') t.equal(fs.statSync(file).mode & 0o777, 0o750)
  isGreen(t, await project.run())
})

test('TypeScript, JSX, CRLF and a byte-order mark', async (t) => {
  const typed = `interface Row { id: number }
const React = { createElement: (tag: string) => tag }
test('typed', (t) => {
  expect(new Array<Row>({ id: 1 })[0]! as Row).toMatchInlineSnapshot(«|´
    {
      "id": 1,
    }
  ´»)
  t('toMatchInlineSnapshot', new Map<string, Row>().size, «'1'|´0´»)
  t('toMatchInlineSnapshot', <p title=")>">don't, {[<br />]} :)</p>«|, ´"p"´»)
})`
  const plain = `test('plain', () => expect(1).toMatchInlineSnapshot(«|´1´»))`
  const sources = Object.entries({
    'a.test.tsx': esm(typed),
    'b.test.mjs': esm(plain),
    'c.test.cjs': PRELUDE + plain,
  })
  const saved = (version) =>
    sources.map(([name, text]) => [name, `\ufeff${version(text).replaceAll('\n', '\r\n')}`])
  const run = await tapwright(Object.fromEntries(saved(before)), ['--update-snapshots'])
  isGreen(t, run)
  for (const [name, text] of saved(after)) t.equal(read(run.cwd, name), text, name)
})

test('what cannot be written safely is refused', async (t) => {
  const source = `
test('loop', () => { for (const n of [1, 2]) expect(n).toMatchInlineSnapshot() })
test('loop with one right', () => { for (const n of [1, 2]) expect(n).toMatchInlineSnapshot('1') })
test('variable', () => { const text = '1'; expect(2).toMatchInlineSnapshot(text) })
test('spread', () => expect(2).toMatchInlineSnapshot(...[]))
test('computed', () => { const name = 'toMatchInlineSnapshot'; expect(2)[name]() })
test('properties', () => expect({ a: 1 }).toMatchInlineSnapshot({ a: 2 }))
test('negated', () => expect(1).not.toMatchInlineSnapshot())
test('latin', () => require('./latin.js')(expect))`
  const latin = Buffer.from('module.exports = (expect) => expect(1).toMatchInlineSnapshot() // é', 'latin1')
  const project = suite(source, { 'latin.js': latin })
  const run = await project.update()
  t.equal(run.failures.length, 8)
  isRed(t, run, /^loop\n.*test\.js:2: this one call has two different values/)
  isRed(t, run, /^variable\n.*must be a plain string/)
  isRed(t, run, /^latin\n.*not valid UTF-8/)
  t.equal(project.read('test.js'), PRELUDE + source)
})

test('a source that changed during the run is left alone', async (t) => {
  const edit = `await new Promise((resolve) => setTimeout(resolve, 20)); require('fs').appendFileSync(__filename, '//')`
  const check = 'expect(1).toMatchInlineSnapshot()'
  for (const body of [`${edit}; ${check}`, `${check}; ${edit}`]) {
    const source = `test('a', async () => { ${body} })`
    const project = suite(source)
    isRed(t, await project.update(), /changed during the run/)
    t.equal(project.read('test.js'), `${PRELUDE}${source}//`, body)
  }
})

test('comparing works under any runner', async (t) => {
  const fail = () => {
    throw new TypeError('boom')
  }
  const holds = (check) => t.doesNotThrow(check)
  holds(() => expect(fail).toThrowErrorMatchingInlineSnapshot('[TypeError: boom]'))
  holds(() => expect(fail).toThrowErrorMatchingInlineSnapshot('"boom"'))
  holds(() => expect([fail, 1]).toEqual([expect.not.toThrowErrorMatchingInlineSnapshot('"bang"'), 1]))
  holds(() => expect(2).not.toMatchInlineSnapshot('1'))
  await expect(async () => fail()).toThrowErrorMatchingInlineSnapshot('[TypeError: boom]')
  t.throws(() => expect(1).not.toMatchInlineSnapshot('1'), /expected a value that differs/)
  t.throws(() => expect('a\nb').toMatchInlineSnapshot('\n  "a\n   b"\n'), /differs/)
  t.throws(() => expect('"').toMatchInlineSnapshot('"\\""'), /differs/)
  t.throws(() => expect(fail).toThrowErrorMatchingInlineSnapshot('[Error: boom]'), /differs/)
  t.throws(() => expect(() => 1).toThrowErrorMatchingInlineSnapshot('1'), /expected it to throw/)
  t.throws(() => expect(1).not.toThrowErrorMatchingInlineSnapshot('1'), /needs a function/)
  t.throws(() => expect(1).not.toMatchInlineSnapshot(1), /needs .*a text/)
  t.throws(() => expect(1).toMatchInlineSnapshot({}, '1'), /needs an object/)
  t.throws(() => expect(1).toMatchSnapshot(), /needs a running Tapwright test/)
  t.throws(() => expect.addSnapshotSerializer({}), /the methods test and serialize/)
})

test('a failed expect that a snapshot catches does not count as swallowed', async (t) => {
  const source = `test('a', () => expect(() => expect(1).toBe(2)).toThrowErrorMatchingInlineSnapshot('"expected 2, got 1"'))`
  isGreen(t, await suite(source).run('--strict-checks'))
})

test('DOM nodes print as markup', async (t) => {
  const { Window } = await import('happy-dom')
  const { body } = new Window().document
  body.innerHTML = '<a href="/">Home</a>'
  t.doesNotThrow(() => expect(body.firstChild).toMatchInlineSnapshot('<a\n  href="/"\n>\n  Home\n</a>'))
})
