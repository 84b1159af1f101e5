// Finds and starts a browser without Tapwright, for tests and for the benchmark's baseline.
const fs = require('node:fs')
const path = require('node:path')

/** The path of an installed browser, if there is one. */
const BROWSER = [
  ...['chromium', 'chromium-browser', 'google-chrome', 'microsoft-edge'].flatMap((name) =>
    (process.env.PATH ?? '').split(path.delimiter).map((folder) => path.join(folder, name)),
  ),
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  'C:/Program Files (x86)/Microsoft/Edge/Application/msedge.exe',
].find((file) => fs.existsSync(file))

/** Starts a browser for a test that steers it by itself. */
function launch() {
  const offline = ['background-networking', 'component-update', 'sync', 'quic', 'gpu']
  const args = [
    ...offline.map((feature) => `--disable-${feature}`),
    '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
  ]
  return require('playwright-core').chromium.launch({ executablePath: BROWSER, args })
}

module.exports = { BROWSER, launch }
