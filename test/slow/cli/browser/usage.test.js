// The runs of --browser that cannot start. None of these needs a browser.
const test = require('tape')
const { passing, tapwright, withoutPeers } = require('../../../cli/support.js')

const FILES = { 'a.test.js': passing('a') }

const CASES = [
  { args: ['--headed'], says: /write --browser --headed/ },
  { args: ['--browser', '--headed', '--watch'], says: /--headed cannot be used with --watch/ },
  { args: ['--browser', '--coverage'], says: /--coverage cannot be used with --browser/ },
  { args: ['--browser', '--update-snapshots'], says: /only compares snapshots/ },
  { args: ['--browser', '--isolation', 'none'], says: /each file gets a fresh context/ },
  { args: ['--browser=no/chrome'], says: /--browser=no\/chrome: no such program/ },
]

function isRefused(t, run, says) {
  t.match(run.stderr, says)
  t.deepEqual([run.code, run.whole, run.lines], [2, true, ['not ok the run could not start']])
}

test('what cannot work is a usage error, and a failing document', async (t) => {
  for (const { args, says } of CASES) isRefused(t, await tapwright(FILES, args), says)
})

test('without its peers, the error says what to install', async (t) => {
  isRefused(t, await withoutPeers(FILES)(['--browser']), /npm install --save-dev playwright-core esbuild/)
})

test('without a browser, the error says what to install', {
  skip: process.platform !== 'linux',
}, async (t) => {
  const env = { PATH: '', PLAYWRIGHT_BROWSERS_PATH: '/nowhere' }
  isRefused(
    t,
    await tapwright(FILES, ['--browser'], { env }),
    /found no Chrome, Chromium or Edge. Install one/,
  )
})
