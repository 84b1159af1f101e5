// Races a whole suite under the command against its own runner, with two jobs and each file isolated.
const fs = require('node:fs')
const path = require('node:path')
const { ROOT } = require('../test/support/programs.js')
const { race, ratio } = require('./race.js')

const MAIN = path.join(ROOT, 'dist', 'cli', 'main.js')
const SAMPLE_EVERY = 100

/** The resident memory of a process and of all below it, in MB. It is read from /proc, so it needs Linux. */
function memoryOfTree(pid) {
  try {
    const own =
      Number(/^VmRSS:\s+(\d+)/m.exec(fs.readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1] ?? 0) / 1024
    const children = fs
      .readdirSync(`/proc/${pid}/task`)
      .flatMap((task) =>
        fs.readFileSync(`/proc/${pid}/task/${task}/children`, 'utf8').split(' ').filter(Boolean),
      )
    return children.reduce((sum, child) => sum + memoryOfTree(child), own)
  } catch {
    // It has just ended.
    return 0
  }
}

/** The entrant, with `peak`: the most memory that its processes held at one time in its last run, in MB. */
function watched(entrant) {
  const result = { ...entrant, peak: 0 }
  result.onStart = (child) => {
    result.peak = 0
    const timer = setInterval(() => {
      result.peak = Math.max(result.peak, memoryOfTree(child.pid))
    }, SAMPLE_EVERY)
    child.on('close', () => clearInterval(timer))
  }
  return result
}

/** The entrant, with this folder of `node_modules/.cache` removed before each run. */
function cold(entrant, cwd, cache) {
  const before = () =>
    fs.rmSync(path.join(cwd, 'node_modules', '.cache', cache), { recursive: true, force: true })
  return { ...entrant, before }
}

/**
 * The rows for one suite: warm, cold and memory. `ours` and `theirs` are entrants, the first without the command's
 * path. `theirs.cache` is the other runner's folder in node_modules/.cache, if it keeps one. `others` join the race,
 * and its times are returned.
 */
async function* against({ name, peer, cwd, ours, theirs, others, aim, rounds }) {
  const command = { ...ours, args: [MAIN, '--jobs', '2', ...ours.args] }
  const [warm, other] = [watched(command), watched(theirs)]
  fs.mkdirSync(path.join(cwd, 'node_modules'), { recursive: true })
  // Each cold run fills the cache for the warm one.
  const theirsCold = theirs.cache && { theirsCold: cold(theirs, cwd, theirs.cache) }
  const entrants = { cold: cold(command, cwd, 'tapwright'), warm, ...theirsCold, theirs: other, ...others }
  const times = await race(entrants, { cwd, rounds, warmsUp: false })
  yield ratio(`${name}, against ${peer}`, times, 'warm', 'theirs', aim)
  yield ratio(
    `${name} with cold caches, against ${peer}`,
    times,
    'cold',
    theirsCold ? 'theirsCold' : 'theirs',
    1,
  )
  if (process.platform !== 'linux') return times
  const detail = `${warm.peak.toFixed(0)} MB against ${other.peak.toFixed(0)} MB`
  yield {
    measure: `${name}, peak memory against ${peer}`,
    value: warm.peak / other.peak,
    unit: 'x',
    aim: 1,
    detail,
  }
  return times
}

/** Before Node 22 the hooks for `import` need a thread, so some limits differ. */
const HAS_HOOKS_IN_THREAD = 'registerHooks' in require('node:module')

module.exports = { HAS_HOOKS_IN_THREAD, MAIN, against }
