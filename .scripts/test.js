// Runs test files, several at a time. They are written in tape, and each is judged by its exit code and by
// tap-parser, so that the library is not its own judge. The arguments are files or folders.
const { spawn } = require('node:child_process')
const fs = require('node:fs')
const os = require('node:os')
const path = require('node:path')
const { Parser } = require('tap-parser')

/** These install packages, or drive other tools and their suites. `npm run test:slow` names them. */
const SLOW = path.join('test', 'slow')

function filesIn(target) {
  if (!fs.statSync(target).isDirectory()) return [target]
  const files = fs.readdirSync(target, { recursive: true }).map((name) => path.join(target, name))
  const isWanted = (file) => path.normalize(target).startsWith(SLOW) || !file.startsWith(SLOW)
  return files.filter((file) => file.endsWith('.test.js') && isWanted(file))
}

function runFile(file) {
  // Extra certificates can double the start-up of Node, and only the slow tests download anything.
  const { NODE_EXTRA_CA_CERTS, ...quick } = process.env
  const env = file.startsWith(SLOW) ? process.env : quick
  const child = spawn(process.execPath, [file], { env, stdio: ['ignore', 'pipe', 'pipe'] })
  const output = { stdout: '', stderr: '' }
  for (const name of Object.keys(output)) {
    child[name].setEncoding('utf8').on('data', (text) => {
      output[name] += text
    })
  }
  return new Promise((resolve) => child.on('close', (code) => resolve({ ...output, code })))
}

/** The output without what passed. tape calls a check with no message "should be ...", so it gets its test's name. */
function failuresIn(stdout) {
  let name = ''
  const named = stdout.replace(
    /^# ([^{].*)|^(not ok \d+) should (?:be|not be) [a-z ]+$/gm,
    (line, heading, point) => {
      name = heading ?? name
      return point ? `${point} ${name}` : line
    },
  )
  return named.replace(/^ok .*\n/gm, '').replace(/^(?:# .*\n)+(?=# [^{])/gm, '')
}

async function judge(file, total) {
  const start = performance.now()
  const { stdout, stderr, code } = await runFile(file)
  const [, result] = Parser.parse(stdout).findLast(([type]) => type === 'complete')
  const passed = code === 0 && result.ok && result.count > 0
  total.passed += result.pass - result.skip
  total.failed += passed ? 0 : Math.max(result.fail, 1)
  total.skipped += result.skip
  const seconds = ((performance.now() - start) / 1000).toFixed(1)
  console.log(`${passed ? 'passed' : 'FAILED'}  ${file}  ${result.count} assertions, ${seconds} s`)
  if (!passed) console.log(failuresIn(stdout), stderr)
  for (const [line] of stdout.matchAll(/^(?:# SKIP .*|ok \d+ [^"\n]{0,100} # SKIP.{0,100})$/gm))
    console.log(`        ${line}`)
}

async function main(targets) {
  // The largest files first, so that no long one is left running alone at the end.
  const waiting = targets.flatMap(filesIn).sort((a, b) => fs.statSync(a).size - fs.statSync(b).size)
  const total = { passed: 0, failed: 0, skipped: 0 }
  const worker = async () => {
    while (waiting.length > 0) await judge(waiting.pop(), total)
  }
  // One more than there are cores, because the tests also spend time waiting.
  await Promise.all(Array.from({ length: os.availableParallelism() + 1 }, worker))
  console.log(`\n${total.passed} passed, ${total.failed} failed, ${total.skipped} skipped`)
  process.exitCode = total.failed > 0 || total.passed === 0 ? 1 : 0
}

main(process.argv.length > 2 ? process.argv.slice(2) : ['test'])
