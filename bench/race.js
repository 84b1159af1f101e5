// Races whole processes. Only ratios within one race mean anything: the machine's speed cancels out.
const { spawn } = require('node:child_process')
const path = require('node:path')
const { environment } = require('../test/support/programs.js')

/** How much of the end of the output must show that all tests ran. */
const TAIL = 2000

/** The middle value, which a disturbed round cannot move. */
function median(values) {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)]
}

/** Runs `node`, or another `command`, once and reads its output from a pipe. A run with the wrong exit code or ending is no result. */
function runOnce({ command = process.execPath, args, env, code: wanted = 0, ends, before, onStart }, cwd) {
  before?.()
  return new Promise((resolve, reject) => {
    const start = performance.now()
    const child = spawn(command, args, {
      cwd,
      env: environment(env),
      stdio: ['ignore', 'pipe', 'pipe'],
    })
    onStart?.(child)
    let tail = Buffer.alloc(0)
    let stderr = ''
    child.stdout.on('data', (chunk) => {
      tail = chunk.length > TAIL ? chunk : Buffer.concat([tail.subarray(-TAIL), chunk])
    })
    child.stderr.on('data', (chunk) => {
      stderr += chunk
    })
    child.on('error', reject).on('close', (code) => {
      const ms = performance.now() - start
      const ending = tail.subarray(-TAIL).toString()
      if (code === wanted && (!ends || ends.test(ending) || ends.test(stderr.slice(-TAIL))))
        resolve({ ms, stderr, ending })
      else reject(new Error(`${command} ${args.join(' ')} exited with ${code}:\n${ending}\n${stderr}`))
    })
  })
}

/**
 * Runs the entrants in turn, `rounds` times after one round to warm the caches unless `warmsUp` is off, and gives each one's
 * median in milliseconds. An entrant is `{ args, env?, code?, ends?, before? }`; `ends` must match its last output.
 */
async function race(entrants, { cwd, rounds = 7, warmsUp = true }) {
  const times = Object.fromEntries(Object.keys(entrants).map((name) => [name, []]))
  for (let round = warmsUp ? 0 : 1; round <= rounds; round++) {
    for (const [name, entrant] of Object.entries(entrants)) {
      const { ms } = await runOnce(entrant, cwd)
      if (round > 0) times[name].push(ms)
    }
  }
  return Object.fromEntries(Object.entries(times).map(([name, values]) => [name, median(values)]))
}

/** The most memory, in MB, that the entrant's own process held. */
async function peakMemory(entrant, { cwd }) {
  const args = ['--require', path.join(__dirname, 'peak.js'), ...entrant.args]
  const { stderr } = await runOnce({ ...entrant, args }, cwd)
  return Number(/peak (\d+) kB\n$/.exec(stderr)[1]) / 1024
}

/** The floor for a command: an entrant that starts Node on each file of a folder of empty ones, two at a time. */
function emptyProcesses(folder) {
  return {
    command: 'sh',
    args: ['-c', 'printf "%s\\n" "$1"/* | xargs -P2 -n1 "$0"', process.execPath, folder],
  }
}

/** A row for the time of `ours` as a multiple of that of `theirs`. */
function ratio(measure, times, ours, theirs, aim) {
  const detail = `${times[ours].toFixed(0)} ms against ${times[theirs].toFixed(0)} ms`
  return { measure, value: times[ours] / times[theirs], unit: 'x', aim, detail }
}

module.exports = { emptyProcesses, median, peakMemory, race, ratio, runOnce }
