// What happy-dom does about styles that a browser would judge in its own way. The rest is in cases/both.
const test = require('tape')
const { failsWith, pageProgram } = require('../../../extensions/dom/support.js')

const UNKNOWN = {
  '@container (width > 1px) { b { display: none } }': '@container',
  'b { display: none } @container (width > 1px) { b { display: block } }': '@container',
  'body { visibility: visible } p { @container (width > 1px) { visibility: hidden } }': '@container',
  'b { display: var(--shown, block) } @container (width > 1px) { p { --shown: none } }': '@container',
  '@supports (no-such: thing) { b { display: none } }': '@supports',
  '@supports not selector(:has(a)) { p { opacity: 0 } }': '@supports',
  '@media (min-resolution: 1dppx) { b { display: none } }': '@media',
  '@media (width > calc(1px + 1em)) { b { display: none } }': '@media',
  'input:user-invalid + p { display: none }': ':user-invalid',
  'b { opacity: calc(1 - 1) }': 'calc',
  '@keyframes out { to { opacity: 0 } } b { animation: out 1s forwards }': 'an animation',
}

test('on jsdom, toBeVisible fails for a rule that jsdom skips', async (t) => {
  const run = await pageProgram(`import { JSDOM, VirtualConsole } from 'jsdom'
    const element = (css) =>
      new JSDOM('<style>' + css + '</style><p><b>', { virtualConsole: new VirtualConsole() }).window.document.querySelector('b')
    test('a layer', () => expect(element('@layer a { p { display: none } }')).toBeVisible())
    test('nested', () => expect(element('p { & b { display: none } }')).toBeVisible())
    test('no difference', () => expect(element('@layer a { b { display: flex } i { display: none } }')).toBeVisible())`)
  failsWith(t, run, 'a layer', /depends on @layer.*--browser/)
  failsWith(t, run, 'nested', /depends on a nested rule/)
  t.equal(run.lines.at(-1), 'ok no difference')
})

test('where only a browser can tell, toBeVisible fails both ways and says so', async (t) => {
  const run = await pageProgram(`for (const css of ${JSON.stringify(Object.keys(UNKNOWN))}) {
      const element = async () => findElement((await openPage('<style>' + css + '</style><input required><p><b>')).document, 'b')
      test(css, async () => expect(await element()).toBeVisible())
      test('not ' + css, async () => expect(await element()).not.toBeVisible())
    }
    test('a popover', async () => expect(findElement((await openPage('<p popover>')).document, 'p')).toBeVisible())
    test('an import that the fetch option answers', async () => {
      const sheets = { '/css/a.css': '@import "b.css";', '/css/b.css': '@import "a.css"; p { display: none }' }
      const fetch = async ({ url }) => new Response(sheets[new URL(url).pathname])
      const page = await openPage('<link rel=stylesheet href=css/a.css><p>', { fetch })
      expect(findElement(page.document, 'p')).not.toBeVisible()
    })
    test('an import that cannot be had', async () => {
      const page = await openPage('<style>@import url(https://fonts.example/a.css); p { display: none }</style><p>')
      expect(findElement(page.document, 'p')).not.toBeVisible()
    })`)
  for (const [css, cause] of Object.entries(UNKNOWN))
    for (const name of [css, `not ${css}`])
      failsWith(t, run, name, new RegExp(`depends on ${cause}.*--browser`))
  failsWith(t, run, 'a popover', /whether a popover is open/)
  t.deepEqual(run.lines.slice(-2), [
    'ok an import that the fetch option answers',
    'ok an import that cannot be had',
  ])
})
