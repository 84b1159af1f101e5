// What becomes of the timers that are pending when a test ends or its page closes.
const test = require('tape')
const { failsWith, pageProgram } = require('../../../extensions/dom/support.js')

test('a test waits for the timers that are about to run', async (t) => {
  const failing = {
    timeout: 'setTimeout(boom)',
    frame: 'requestAnimationFrame(boom)',
    chain: 'setTimeout(() => requestAnimationFrame(() => setTimeout(boom)))',
    due: 'setTimeout(boom, 40); for (const end = Date.now() + 50; Date.now() < end; );',
    rejection: 'setTimeout(async () => boom())',
  }
  const run = await pageProgram(`const start = async (code) => {
      const page = await openPage('<script>function boom() { throw new Error("boom") }</script><button onclick="' + code + '">Go</button>')
      click(page.document, 'Go')
      return page
    }
    for (const [name, code] of Object.entries(${JSON.stringify(failing)})) test(name, () => start(code))
    test('closed', async () => (await start('setTimeout(boom)')).close())
    test('cancelled', () => start('clearTimeout(setTimeout(boom))'))
    let early
    test('early', async () => { early = await start('setInterval(() => window.now && boom(), 5)') })
    test('bystander', async () => { early.window.now = true; await new Promise((resolve) => setTimeout(resolve, 30)) })
    test('endless', () => start('setTimeout(boom, 1e6); (function a() { setTimeout(a) })(); (async () => { for (;;) await new Promise(requestAnimationFrame) })()'))
    test('last', () => start('setTimeout(boom)'))`)
  for (const name of [...Object.keys(failing), 'closed', 'early (after it ended)', 'last'])
    failsWith(t, run, name, /boom/)
  t.deepEqual(
    run.lines.filter((line) => line.startsWith('ok')),
    ['ok cancelled', 'ok early', 'ok bystander', 'ok endless'],
  )
  t.deepEqual([run.code, run.stderr], [1, ''], 'the run ends')
})
