// What a user's own bundler gets, and what the runners on Node that set the `browser` condition get.
const esbuild = require('esbuild')
const test = require('tape')
const { browserTest, launch } = require('../../cli/browser/support.js')
const { isGreen, parseTap, program, project } = require('../../support/programs.js')

const BUNDLES = [
  {
    name: 'import and require',
    source: `import { describe, test } from 'tapwright'
      import 'tapwright/strict-types'
      import { expect } from 'tapwright/expect'
      import { findElement } from 'tapwright/dom'
      import tape from 'tapwright/tape'
      describe('group', () => test('finds', () => expect(findElement(document, 'p')).toHaveText('Hello')))
      test('logs', () => console.log('not ok 9'))
      tape('tape', (t) => { t.deepEqual([1], [2], 'differs'); t.end() })
      require('tapwright/tape')('required', async (t) => t.pass('one queue'))
      window.declareLater = () => test('too late', () => {})
      setTimeout(() => require('tapwright').test('late', () => { Promise.reject(new Error('stray')) }), 200)`,
    lines: ['ok finds', 'ok logs', 'not ok differs', 'ok one queue', 'not ok late'],
    logs: ['not ok 9'],
  },
  {
    name: 'a crash before the first test',
    source: `import 'tapwright'; setTimeout(() => { throw new Error('early') })`,
    lines: ['not ok uncaught exception'],
    logs: [],
  },
]

browserTest('a bundle for a browser prints TAP to the console', async (t) => {
  const browser = await launch()
  t.teardown(() => browser.close())
  for (const { name, source, lines, logs } of BUNDLES) {
    const stdin = { contents: source, resolveDir: project() }
    const [{ text }] = (await esbuild.build({ stdin, bundle: true, write: false, logLevel: 'silent' }))
      .outputFiles
    const page = await browser.newPage()
    const printed = []
    page.on('console', (message) => printed.push(`${message.text()}\n`))
    const ended = page.waitForEvent('console', (message) => /^# (?:ok$|fail )/.test(message.text()))
    await page.setContent('<p>Hello</p>')
    await page.addScriptTag({ content: text })
    await ended
    const tap = parseTap(printed.join(''))
    t.deepEqual([tap.whole, tap.lines, tap.logs], [true, lines, logs], name)
    if (!source.includes('declareLater')) continue
    const refusal = page.waitForEvent('console', (message) => message.text().includes('message:'))
    await page.evaluate('void declareLater()')
    t.match((await refusal).text(), /declared after the tests of its file had ended/)
  }
})

test("Node keeps its own build under the browser condition, which Jest's jsdom sets", async (t) => {
  const source = `test('resolves', () => {
    for (const name of ['', '/expect', '/dom']) expect(require.resolve('tapwright' + name)).not.toMatch(/dist.browser/)
  })`
  isGreen(t, await program(source, { flags: ['--conditions=browser'] }))
})
