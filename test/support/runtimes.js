// Other runtimes. All are npm packages, but too large to be development dependencies, so they are installed into
// a cache on first use.
const { execFileSync } = require('node:child_process')
const fs = require('node:fs')
const path = require('node:path')
const { ROOT } = require('./programs.js')

const SYSTEM = `${process.platform}-${process.arch}`
const NODE = SYSTEM === 'darwin-arm64' ? `node-bin-${SYSTEM}` : `node-${SYSTEM}`
const GLIBC = process.platform === 'linux' ? '-glibc' : ''
/** The packages that hold the binaries themselves, so that no install script has to run. */
const RUNTIMES = {
  node22: { from: `${NODE}@22`, binary: 'bin/node' },
  node24: { from: `${NODE}@24`, binary: 'bin/node' },
  node26: { from: `${NODE}@26`, binary: 'bin/node' },
  bun: { from: `@oven/bun-${SYSTEM.replace('arm64', 'aarch64')}@1`, binary: 'bin/bun', args: [] },
  deno: { from: `@deno/${SYSTEM}${GLIBC}@2`, binary: 'deno', args: ['run', '--allow-all'] },
}

/** The path of a runtime's binary. */
function install(name, { from, binary }) {
  const folder = path.join(ROOT, 'node_modules', '.cache', 'runtimes', name)
  const file = path.join(folder, 'node_modules', 'runtime', binary)
  if (!fs.existsSync(file)) {
    fs.mkdirSync(folder, { recursive: true })
    execFileSync('npm', ['install', '--prefix', folder, '--ignore-scripts', `runtime@npm:${from}`], {
      stdio: 'ignore',
    })
    fs.chmodSync(file, 0o755)
  }
  return file
}

module.exports = { RUNTIMES, install }
