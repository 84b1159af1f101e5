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

/**
 * The rows for one suite: warm, cold and memory. `ours` and `theirs` are entrants, the first without the command's
 * path. The other runner keeps its cache warm throughout. `others` join the race, and its times are returned.
 */
async function* against({ name, peer, cwd, ours, theirs, others, limit, rounds }) {
  const command = { ...ours, args: [MAIN, '--jobs', '2', ...ours.args] }
  const [warm, other] = [watched(command), watched(theirs)]
  fs.mkdirSync(path.join(cwd, 'node_modules'), { recursive: true })
  const before = () =>
    fs.rmSync(path.join(cwd, 'node_modules', '.cache', 'tapwright'), { recursive: true, force: true })
  // The cold run fills the cache for the warm one.
  const times = await race({ cold: { ...command, before }, warm, theirs: other, ...others }, { cwd, rounds })
  yield ratio(`${name}, against ${peer}`, times, 'warm', 'theirs', limit)
  yield ratio(`${name} with our cache cold, against ${peer}`, times, 'cold', 'theirs', 1)
  if (process.platform !== 'linux') return times
  const detail = `${warm.peak.toFixed(0)} MB against ${other.peak.toFixed(0)} MB`
  yield {
    measure: `${name}, peak memory against ${peer}`,
    value: warm.peak / other.peak,
    unit: 'x',
    limit: 1,
    detail,
  }
  return times
}

/** Before Node 22 the hooks for `import` need a thread, so some limits differ. */
const HAS_HOOKS_IN_THREAD = 'registerHooks' in require('node:module')

module.exports = { HAS_HOOKS_IN_THREAD, against }
