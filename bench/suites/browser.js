// Whole runs that start a browser, and use 20 small pages, each in a fresh context, two at a time.
const { BROWSER } = require('../../test/cli/browser/launch.js')
const { MAIN } = require('../../test/cli/support.js')
const { project } = require('../../test/support/programs.js')
const { race, ratio } = require('../race.js')

const COUNT = 20
const JOBS = 2

const PAGE = `<!DOCTYPE html><title>Counter</title><button onclick="output.textContent++">Add</button>
<output id="output">0</output>`
const TESTS = `<script>test('counts', () => { click(document, 'Add'); expect(output).toHaveText('1') })</script>`

const BARE = `import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { launch } from ${JSON.stringify(require.resolve('../../test/cli/browser/launch.js'))}
const server = createServer((_, response) => response.setHeader('content-type', 'text/html').end(readFileSync('page.html')))
await once(server.listen(0, '127.0.0.1'), 'listening')
const browser = await launch()
let started = 0
let passed = 0
async function work() {
  while (started++ < ${COUNT}) {
    const context = await browser.newContext()
    const page = await context.newPage()
    await page.goto('http://127.0.0.1:' + server.address().port)
    if (await page.evaluate("document.querySelector('button').click(), output.textContent === '1'")) passed++
    await context.close()
  }
}
await Promise.all(Array.from({ length: ${JOBS} }, work))
await browser.close()
server.close()
console.log('# pass  ' + passed)`

module.exports = async function* browser() {
  if (!BROWSER) throw new Error('this suite needs Chrome, Chromium or Edge')
  const pages = Array.from({ length: COUNT }, (_, index) => [`${index}.test.html`, PAGE + TESTS])
  const cwd = project({ ...Object.fromEntries(pages), 'page.html': PAGE, 'bare.mjs': BARE })
  const ends = new RegExp(`# pass +${COUNT}\\n`)
  const entrants = {
    ours: { args: [MAIN, `--browser=${BROWSER}`, '--jobs', `${JOBS}`], ends },
    bare: { args: ['bare.mjs'], ends },
  }
  const times = await race(entrants, { cwd, rounds: 3 })
  yield ratio(`${COUNT} pages in a browser, against a bare Playwright script`, times, 'ours', 'bare', 1.65)
}
