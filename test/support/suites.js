// The test suites that ship inside published packages, run where they are installed.
const fs = require('node:fs')
const path = require('node:path')
const { ROOT, project } = require('./programs.js')

const LOADER = `const Module = require('node:module')
const [library, folder] = [require.resolve(process.env.LIBRARY), process.env.SUITE]
const resolve = Module._resolveFilename
Module._resolveFilename = (request, ...rest) => (request === 'tape' ? library : resolve.call(Module, request, ...rest))
for (const file of require('node:fs').readdirSync(folder).sort()) if (file.endsWith('.js')) require(folder + '/' + file)
`

/** The folder of an installed package. */
function installed(name) {
  return path.join(ROOT, 'node_modules', name)
}

/** A project whose suite.js runs the tape suite in the folder `$SUITE`, with `tape` resolved to `$LIBRARY`. */
function suiteProject() {
  return project({ 'suite.js': LOADER })
}

/** Copies an installed package into `cwd`, where it may be changed, and gives the copy's folder. */
function copyInto(cwd, name) {
  fs.cpSync(installed(name), path.join(cwd, name), { recursive: true })
  return path.join(cwd, name)
}

module.exports = { copyInto, installed, suiteProject }
