// Drives the command under `--watch`.
const fs = require('node:fs')
const path = require('node:path')
const { POSIX, parseTap } = require('../support/programs.js')
const { tapwright, until } = require('./support.js')

function write(cwd, name, text) {
  fs.mkdirSync(path.dirname(path.join(cwd, name)), { recursive: true })
  fs.writeFileSync(path.join(cwd, name), text)
}

/** Watches a project, takes the next step each time the watcher comes to rest, and gives the points of each run. */
async function watching(cwd, steps, args = [], command = tapwright) {
  const onStart = async (child) => {
    let said = ''
    child.stderr.on('data', (text) => {
      said += text
    })
    for (const [index, step] of [...steps, () => child.kill('SIGINT')].entries()) {
      await until(() => said.split('waiting for changes').length > index + 1)
      await step(child)
    }
  }
  const run = await command(cwd, ['--watch', ...args], { onStart })
  return { ...run, rounds: run.stdout.split(/^(?=TAP version)/m).map((text) => parseTap(text).lines) }
}

module.exports = { POSIX, watching, write }
