// Runs the built command in a new project.
const fs = require('node:fs')
const path = require('node:path')
const { setTimeout: sleep } = require('node:timers/promises')
const { POSIX, ROOT, copyPackage, node, project } = require('../support/programs.js')

const MAIN = path.join(ROOT, 'dist', 'cli', 'main.js')
const NAMES = 'test, describe, expect, beforeAll, afterAll, beforeEach'
const ISOLATIONS = ['process', 'none']
const IS_WINDOWS = process.platform === 'win32'

/** A CommonJS test file, with the core's names imported on its first line. */
const cjs = (source) => `const { ${NAMES} } = require('tapwright');${source}`
/** The same as an ES module. */
const esm = (source) => `import { ${NAMES} } from 'tapwright';${source}`
/** A file with one passing test. */
const passing = (name) => cjs(`test(${JSON.stringify(name)}, () => {})`)
/** A file with one failing test. */
const failing = (name) => cjs(`test(${JSON.stringify(name)}, () => expect(1).toBe(2))`)
/** A program that prints this text. */
const printing = (text) => `process.stdout.write(${JSON.stringify(text)});`

/** Runs the command. `files` is a project's folder, or the files for a new one. */
function tapwright(files, args = [], options = {}) {
  return node([MAIN, ...args], { cwd: typeof files === 'string' ? files : project(files), ...options })
}

/** Runs the command once under each isolation, and gives `[isolation, run]` for each. */
function underBoth(files, args = [], options = {}) {
  const run = async (isolation) => [
    isolation,
    await tapwright(files, ['--isolation', isolation, ...args], options),
  ]
  return Promise.all(ISOLATIONS.map(run))
}

/** The text of a file in a project, or `undefined`. */
function read(cwd, name) {
  const file = path.join(cwd, name)
  return fs.existsSync(file) ? fs.readFileSync(file, 'utf8') : undefined
}

/** Waits until `condition` gives something, and returns that. After 20 s it gives up and returns `undefined`. */
async function until(condition) {
  for (let tries = 0; tries < 1000; tries++) {
    const result = condition()
    if (result) return result
    await sleep(20)
  }
  return undefined
}

/** Whether a process has ended. In a container it may stay listed, since nothing collects it. */
function isGone(pid) {
  try {
    process.kill(pid, 0)
    return process.platform === 'linux' && /\) Z /.test(fs.readFileSync(`/proc/${pid}/stat`, 'utf8'))
  } catch {
    return true
  }
}

/** A project with a copy of the package and its own dependencies, and no optional peer but those in `peers`. */
function withoutPeers(files, peers = {}) {
  const cwd = project(files, { bare: true })
  const home = path.join(cwd, 'node_modules', 'tapwright')
  copyPackage(home)
  for (const name of Object.keys({ ...require('../../package.json').dependencies, ...peers })) {
    fs.mkdirSync(path.dirname(path.join(cwd, 'node_modules', name)), { recursive: true })
    fs.symlinkSync(
      path.resolve(ROOT, 'node_modules', peers[name] ?? name),
      path.join(cwd, 'node_modules', name),
      'junction',
    )
  }
  return (args) => node([path.join(home, 'dist', 'cli', 'main.js'), ...args], { cwd })
}

module.exports = {
  ISOLATIONS,
  IS_WINDOWS,
  MAIN,
  POSIX,
  cjs,
  esm,
  failing,
  isGone,
  passing,
  printing,
  read,
  tapwright,
  underBoth,
  until,
  withoutPeers,
}
