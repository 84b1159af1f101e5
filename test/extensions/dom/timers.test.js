// What becomes of the timers that are pending when a test ends or its page closes.
const test = require('tape')
const { tapwright } = require('../../cli/support.js')
const { failsWith, pageProgram } = require('./support.js')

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

test('the timers of page test files', async (t) => {
  const button = '<button onclick="setTimeout(() => boom())">Go</button>'
  const run = await tapwright({
    'a.test.html': `${button}<script>test('click', () => click(document, 'Go'))</script>`,
    'b.test.html': `<script>test('own', () => { setTimeout(() => expect(1).toBe(2)) })</script>`,
    'c.test.html': `<script>test('later', () => { setTimeout(() => setTimeout(() => expect(1).toBe(2), 100), 100) })</script>`,
    'd.test.html': `<script>function toast() { setTimeout(() => boom(), 4000) }</script><script>test('not its own', () => {
      toast()
      onclick = () => setTimeout(() => boom(), 4000); document.body.click()
      setInterval(() => boom(), 4000); setTimeout(() => boom(), 1e6)
      let ticks = 0; (function tick() { if (++ticks > 8) boom(); setTimeout(() => tick(), 300) })()
    })</script>`,
    'e.test.json': JSON.stringify({
      html: button,
      tests: `it('dispatch', () => { _dispatch_('click', document.querySelector('button')) })`,
    }),
    'f.test.json': JSON.stringify({
      html: '<script>setTimeout(() => boom(), 16)</script>',
      tests: `it('loads')`,
    }),
  })
  for (const name of ['click', 'dispatch']) failsWith(t, run, name, /boom/)
  for (const name of ['own', 'later (after it ended)']) failsWith(t, run, name, /expected/)
  t.match(run.failures.at(-1).diag.at, /f.test.json#html/, 'a timer that the page started as it loaded')
  t.deepEqual(
    [run.failures.length, run.lines.includes('ok not its own')],
    [5, true],
    'no other is waited for',
  )
})
