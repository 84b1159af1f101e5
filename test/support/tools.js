// Other versions of Jest and Vitest, which are installed into a cache on first use.
const { execFileSync } = require('node:child_process')
const fs = require('node:fs')
const path = require('node:path')
const { ROOT } = require('./programs.js')

/** The folder of a package at a major version. That is the development dependency, if it has this version. */
function installedTool(name, version) {
  const own = path.join(ROOT, 'node_modules', name)
  if (require(path.join(own, 'package.json')).version.startsWith(`${version}.`)) return own
  const cache = path.join(ROOT, 'node_modules', '.cache', 'tools', `${name}-${version}`)
  if (!fs.existsSync(path.join(cache, 'node_modules', '.package-lock.json'))) {
    fs.mkdirSync(cache, { recursive: true })
    const flags = ['--prefix', cache, '--ignore-scripts', '--no-audit', '--prefer-offline']
    execFileSync('npm', ['install', ...flags, `${name}@${version}`], { stdio: 'ignore' })
  }
  return path.join(cache, 'node_modules', name)
}

module.exports = { installedTool }
