// The faults and the flags of --browser that need a run of their own, or a long wait.
const { execFileSync } = require('node:child_process')
const fs = require('node:fs')
const path = require('node:path')
const {
  BROWSER,
  browserTest,
  checkCases,
  filesOf,
  inBrowser,
  launch,
  listen,
} = require('../../../cli/browser/support.js')
const { esm, isGone, read, until } = require('../../../cli/support.js')
const { ROOT, exec, isRed, parseTap, project } = require('../../../support/programs.js')

const FOREVER = esm(
  `test('first', () => {}); test('waits', () => { console.error('waiting'); return new Promise(() => {}) })`,
)

const ENDINGS = [
  {
    file: 'spin.test.js',
    source: esm(`test('first', () => {}); test('spins', () => { for (;;); }); test('last', () => {})`),
    lines: ['ok first', 'not ok spins'],
    says: [/timed out after 10000 ms while "spins" was running; 1 test never ran/],
  },
  {
    file: 'back.test.html',
    source: `<script>test('first', () => {}); test('goes back', (t, done) => history.back())</script>`,
    lines: ['ok first', 'not ok back.test.html left its page'],
  },
  {
    file: 'rewritten.test.html',
    source: `<script>test('opens', () => { document.open(); document.close() })
      test('throws later', () => { setTimeout(() => { throw new Error('still heard') }) })
      test('has a frame', (t, done) => {
        const frame = Object.assign(document.createElement('iframe'), { srcdoc: '<img src onerror="inFrame()">' })
        document.body.append(frame)
        frame.onload = () => setTimeout(done, 100)
      })</script>`,
    lines: ['ok opens', 'not ok throws later', 'not ok has a frame'],
    says: [/still heard/, /inFrame is not defined/],
  },
  {
    file: 'manual.test.html',
    source: /^```html\n([\s\S]*?)^```/m.exec(read(ROOT, 'docs/browser.md'))[1],
    lines: ['ok the menu opens below its button'],
  },
  {
    file: 'style.test.html',
    source: `<link rel="stylesheet" href="gone.css"><script>test('runs', () => {})</script>`,
    lines: ['not ok the page loads', 'ok runs'],
    says: [/the style sheet gone\.css could not be loaded/],
  },
  {
    file: 'module.test.html',
    source: `<script type="module">test('first', () => {}); await new Promise(() => {})</script>`,
    lines: ['ok first', 'not ok module.test.html: the run was cut short'],
  },
  {
    file: 'empty.test.html',
    source: '<script>const test = 1</script>',
    lines: ['not ok empty.test.html declared no test'],
    says: [/the page has its own "test"/],
  },
  {
    file: 'comment.test.html',
    source: `<script>test('a', () => {})</script>\n<!-- <script>test('b', () => {})</script>`,
    lines: ['not ok the page loads', 'ok a'],
    says: [/html:2: a comment is never closed/],
  },
  { file: 'none.test.js', source: '', lines: ['not ok none.test.js declared no test'] },
  { file: 'a.test.utils.js', source: '', lines: ['skip no tests were declared'] },
  {
    file: 'foreign.test.e2e.js',
    source: `console.log('TAP version 13\\nnot ok 1\\n1..1')`,
    lines: ['not ok foreign.test.e2e.js declared no test'],
  },
  {
    file: 'top.test.js',
    source: esm(`setTimeout(() => {}, 60_000)\nthrow new Error('at the top')`),
    lines: ['not ok uncaught exception'],
    says: [/at the top @ .*top\.test\.js:2:/],
  },
]

browserTest('a file that spins, leaves or loses its tests is red, and the others run', async (t) => {
  const run = await inBrowser(filesOf(ENDINGS), ['--timeout', '10000'])
  checkCases(t, run, ENDINGS)
  t.match(run.stderr, /top\.test\.js: 1 timer never ran/)
})

// This page waits five seconds for its module. On a busy machine, that can pass the limit that the files above need.
browserTest('a module that throws after an await is one failure', async (t) => {
  const cases = [
    {
      file: 'throwing.test.html',
      source: `<script type="module">await test('first', () => {}); throw new Error('later')</script>`,
      lines: ['ok first', 'not ok an error in the page'],
    },
  ]
  checkCases(t, await inBrowser(filesOf(cases), []), cases)
})

browserTest('no kind of worker, window or redirect reaches another server', async (t) => {
  const other = await listen(t)
  const url = `http://${other.host}`
  const kinds = {
    shared: `new Promise((done) => { new SharedWorker('shared.js').port.onmessage = done })`,
    socket: `new Promise((done) => { new Worker('socket.js').onmessage = done })`,
    popup: `{ open('${url}/popup'); await new Promise((done) => setTimeout(done, 2000)) }`,
    redirect: `{ navigator.serviceWorker.register('service.js')
      await new Promise((done) => { navigator.serviceWorker.oncontrollerchange = done })
      await fetch('/moved').catch(() => {}) }`,
    script: `import('${url}/module.js').catch(() => {})`,
  }
  const pages = Object.entries(kinds).map(([kind, body]) => [
    `${kind}.test.html`,
    `<script>test('asks', async () => ${body})</script>`,
  ])
  const run = await inBrowser({
    ...Object.fromEntries(pages),
    'shared.js': `onconnect = ({ ports }) => fetch('${url}/shared').catch(() => ports[0].postMessage(1))`,
    'socket.js': `new WebSocket('ws://${other.host}').onclose = () => postMessage(1)`,
    'service.js': `onactivate = () => clients.claim()
      onfetch = (event) => event.respondWith(event.request.url.endsWith('moved') ? Response.redirect('${url}/to') : fetch(event.request))`,
  })
  for (const [file] of pages)
    t.deepEqual(run.of(file).lines, ['ok asks', 'not ok a request to another origin'], file)
  t.equal(other.connections, 0)
})

browserTest(
  'plugins, --import, --grep, shards and reporters work, and an exercise runs on Node',
  async (t) => {
    const tests = `test('wanted', () => expect(3).toBeOdd()); test('other', () => expect(1).toBe(2))`
    const cwd = project({
      'package.json': '{ "sideEffects": false }',
      'tapwright.config.mjs': `import { writeFileSync } from 'node:fs'
      export default { browser: true, coverage: true, isolation: 'none', import: './odd.ts', plugins: [{
        name: 'data', setup: () => writeFileSync('made.json', '[3]'), teardown: () => writeFileSync('over', 'yes') }] }`,
      'odd.ts': `import { Expect } from 'tapwright'
      Expect.addMatcher(function toBeOdd(n: number) { return { pass: n % 2 === 1, message: 'even' } })`,
      'a.test.html': `<script>${tests}</script>`,
      'b.test.js': esm(`test('wanted', () => expect(1).toBe(2))`),
      'c.test.js': esm(
        `${tests}; test('wanted data', async () => expect(await (await fetch('made.json')).json()).toEqual([3]))`,
      ),
      'd.test.js': esm(`test('wanted', () => expect(1).toBe(2))`),
      'e.test.yml': 'not: an exercise',
    })
    const run = await inBrowser(cwd, ['--grep', 'wanted', '--shard', '1/2', '--reporter', 'tap'])
    t.deepEqual(run.of('a.test.html').lines, ['ok wanted', 'skip other'])
    t.deepEqual(run.of('c.test.js').lines, ['ok wanted', 'skip other', 'ok wanted data'])
    t.deepEqual([...run.of('b.test.js').lines, ...run.of('d.test.js').lines], [])
    t.match(run.of('e.test.yml').failures[0].diag.message, /e\.test\.yml:1: /)
    t.match(run.stderr, /coverage is not measured/)
    t.equal(read(cwd, 'over'), 'yes')

    const bailed = await inBrowser(cwd, [
      '--bail',
      '--jobs',
      '1',
      '--reporter',
      'spec',
      'b.test.js',
      'c.test.js',
    ])
    t.match(bailed.stdout, /> 1 │ .*expect\(1\)\.toBe\(2\)[\s\S]*1 failed.*1 skipped/)
  },
)

browserTest(
  '.only is refused in CI, and --only, --strict-checks and --force-exit reach the page',
  async (t) => {
    const cwd = project({
      'a.test.js': esm(
        `test.only('marked', () => {}); test('other', () => {}); setTimeout(() => test('late', () => {}), 4000)`,
      ),
    })
    const env = { CI: 'true' }
    isRed(t, await inBrowser(cwd, ['--force-exit'], { env }), /\.only is not allowed when CI is set/)
    const run = await inBrowser(cwd, ['--only', '--strict-checks', '--force-exit'], { env })
    t.deepEqual(run.lines, ['not ok marked', 'skip other'])
    isRed(t, run, /checked nothing/)
  },
)

/** The processes below `pid`, each with its command line. */
function descendantsOf(pid) {
  const rows = execFileSync('ps', ['-ww', '-eo', 'pid=,ppid=,args='], { encoding: 'utf8' }).trim().split('\n')
  const all = rows.map((row) => /(\d+) +(\d+) (.*)/.exec(row).slice(1))
  const found = new Map([[`${pid}`, '']])
  for (const parent of found.keys())
    for (const [id, ppid, args] of all) if (ppid === parent) found.set(id, args)
  return [...found].slice(1).map(([id, args]) => ({ pid: Number(id), args }))
}

const SIGNALS = [
  {
    name: 'Ctrl-C',
    act: (command) => command.kill('SIGINT'),
    says: /was interrupted while "waits" was running/,
  },
  { name: 'a killed command', act: (command) => command.kill('SIGKILL') },
  {
    name: 'a crashed page',
    kills: /--type=renderer/,
    says: /a\.test\.js crashed its page while "waits" was running/,
  },
  {
    name: 'a killed browser',
    kills: /^(?!.*--type=).*--remote-debugging-pipe/,
    says: /a\.test\.js lost its browser/,
  },
]

browserTest('the browser never outlives the command, and no end of either is green', async (t) => {
  for (const { name, act, kills, says } of process.platform === 'win32' ? [] : SIGNALS) {
    let below = []
    const onStart = (command) =>
      command.stderr.on('data', (text) => {
        if (!text.includes('waiting')) return
        below = descendantsOf(command.pid)
        for (const { pid, args } of below) if (kills?.test(args)) process.kill(pid, 'SIGKILL')
        act?.(command)
      })
    // What a killed browser leaves on the disk goes with the project.
    const cwd = project({ 'a.test.js': FOREVER })
    const run = await inBrowser(cwd, [], { onStart, env: { TMPDIR: cwd } })
    t.notEqual(run.code, 0, name)
    if (says) t.match(run.whole && run.failures[0].diag.message, says)
    t.ok(below.length > 2 && (await until(() => below.every(({ pid }) => isGone(pid)))), 'nothing is left')
  }
})

browserTest('a program that is no browser, and --headed without a display, say why', async (t) => {
  const files = { 'a.test.js': FOREVER }
  const wrong = await inBrowser(files, [`--browser=${process.execPath}`])
  t.match(wrong.stderr, /could not be started: it exited with code 9\n.*bad option/)
  t.equal(wrong.code, 2)
  if (process.platform !== 'linux') return
  const blind = await inBrowser(files, ['--headed'], { env: { DISPLAY: '', WAYLAND_DISPLAY: '' } })
  t.match(blind.stderr, /--headed needs a display/)
})

browserTest(
  '--headed lists every file, opens one to debug, and stays until its window is closed',
  async (t) => {
    const cwd = project({
      'a.test.html': `<script>test('<b>bold</b>', () => expect('<i>').toBe(2))</script>`,
      'b.test.js': esm(`test('fine', () => {})`),
      // The real browser, which needs no display and lets this test in.
      browser: `#!/bin/sh\nexec '${BROWSER}' "$@" --headless --remote-debugging-port=0 2>"$(dirname "$0")/log"`,
    })
    fs.chmodSync(path.join(cwd, 'browser'), 0o755)
    let said = ''
    const onStart = (command) => command.stderr.on('data', (text) => (said += text))
    const running = inBrowser(cwd, ['--headed', '--browser=./browser'], { onStart })
    await Promise.race([running, until(() => said.includes('stays open'))])
    const browser = await require('playwright-core').chromium.connectOverCDP(
      /ws:\S+/.exec(read(cwd, 'log'))[0],
    )
    const [context] = browser.contexts()
    const page = context.pages().find((one) => one.url() === 'http://localhost/')
    await page.getByText('2 files in').waitFor()
    t.equal(await page.textContent('h1'), '1 failed1 passed')
    t.deepEqual(await page.locator('summary b').allTextContents(), ['a.test.html', 'b.test.js'])
    t.match(await page.innerText('details[open]'), /<b>bold<\/b>\s+expected 2, got '<i>'/)

    const printed = context.waitForEvent('console', (message) => message.text() === 'ok 1 fine')
    await page.getByRole('button').last().click()
    const opened = (await printed).page()
    fs.writeFileSync(path.join(cwd, 'b.test.js'), esm(`test('edited', () => {})`))
    await Promise.all([
      opened.waitForEvent('console', (message) => message.text() === 'ok 1 edited'),
      opened.reload(),
    ])
    await page.close()
    isRed(t, await running, /<b>bold/)
  },
)

browserTest("Vite's build of tests with React prints TAP", async (t) => {
  const cwd = project({
    'index.html': '<script type="module" src="main.jsx"></script>',
    'main.jsx': `import { expect, test } from 'tapwright'; import tape from 'tapwright/tape'
      import { render } from 'tapwright/react'
      test('renders', () => expect(render(<p>Hi</p>).container).toHaveText('Hi'))
      tape('tape', async (t) => t.ok(true, 'runs'))`,
  })
  const vite = path.join(path.dirname(require.resolve('vite/package.json')), 'bin', 'vite.js')
  // React has `act` only in its build for development.
  const built = await exec(process.execPath, [vite, 'build'], { cwd, env: { NODE_ENV: 'development' } })
  t.equal(built.code, 0, 'it builds')
  const { host } = await listen(t, ({ url }, response) => {
    response.setHeader('content-type', url === '/' ? 'text/html' : 'text/javascript')
    response.end(read(cwd, `dist${url === '/' ? '/index.html' : url}`))
  })
  const browser = await launch()
  t.teardown(() => browser.close())
  const page = await browser.newPage()
  let text = ''
  page.on('console', (message) => (text += `${message.text()}\n`))
  await page.goto(`http://${host}/`)
  await until(() => text.includes('# pass'))
  t.deepEqual(parseTap(text).lines, ['ok renders', 'ok runs'])
})
