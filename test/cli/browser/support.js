// Runs the command in a real browser. Starting one is slow, so a run has many files, and each is judged apart.
const { once } = require('node:events')
const http = require('node:http')
const tape = require('tape')
const { parseTap } = require('../../support/programs.js')
const { tapwright } = require('../support.js')
const { BROWSER, launch } = require('./launch.js')

/** Like tape's `test`. Without a browser, it is one skipped point. */
function browserTest(name, body) {
  tape(name, async (t) => (BROWSER ? body(t) : t.skip(`${name}: no Chrome, Chromium or Edge is installed`)))
}

/** Runs `tapwright --browser`. In the result, `of(file)` has the points and the logs of that file alone. */
async function inBrowser(files, args = [], options = {}) {
  const run = await tapwright(files, ['--browser', ...args], { timeout: 180_000, ...options })
  const parts = new Map()
  let file
  for (const line of run.stdout.split('\n')) {
    file = /^# (\S+\.(?:test|spec)\.\S+|tapwright)$/.exec(line)?.[1] ?? file
    parts.set(file, `${parts.get(file) ?? 'TAP version 13\n'}${line}\n`)
  }
  return { ...run, of: (name) => parseTap(parts.get(name) ?? '') }
}

/**
 * Checks a table of cases against a run. Each has a `file`, the `lines` of its points, and for each failure in
 * turn a pattern in `says`, which must match its message and place.
 */
function checkCases(t, run, cases) {
  t.ok(run.whole, 'the document is whole')
  for (const { file, lines, says = [], logs } of cases) {
    const part = run.of(file)
    t.deepEqual(part.lines, lines, file)
    const said = part.failures.map(({ diag }) => `${diag.message} @ ${diag.at}`)
    for (const [index, pattern] of says.entries()) t.match(said[index] ?? '', pattern)
    if (logs) t.deepEqual(part.logs, logs, `${file} logs`)
  }
}

/** The files of a table of cases. */
const filesOf = (cases) => Object.fromEntries(cases.map(({ file, source }) => [file, source]))

/** A server on loopback that counts its connections. `handle` answers its requests. */
async function listen(t, handle = (_, response) => response.end()) {
  const server = http.createServer(handle)
  const seen = { connections: 0 }
  server.on('connection', () => seen.connections++)
  await once(server.listen(0, '127.0.0.1'), 'listening')
  t.teardown(() => server.close().closeAllConnections())
  return Object.assign(seen, { host: `127.0.0.1:${server.address().port}` })
}

module.exports = { BROWSER, browserTest, checkCases, filesOf, inBrowser, launch, listen }
