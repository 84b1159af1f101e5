// ts-jest needs TypeScript 5, whose `tsc` would take the place of ours. So both are installed into a cache on first use.
const { execFileSync } = require('node:child_process')
const fs = require('node:fs')
const path = require('node:path')
const { ROOT } = require('./programs.js')

const FOLDER = path.join(ROOT, 'node_modules', '.cache', 'ts-jest')

/** Links ts-jest and its TypeScript into a folder that `project` has made, and returns the folder. */
function withTsJest(cwd) {
  if (!fs.existsSync(path.join(FOLDER, 'node_modules', '.package-lock.json'))) {
    fs.mkdirSync(FOLDER, { recursive: true })
    // Jest itself is found further up, among the development dependencies.
    const flags = [
      '--prefix',
      FOLDER,
      '--ignore-scripts',
      '--legacy-peer-deps',
      '--no-audit',
      '--prefer-offline',
    ]
    execFileSync('npm', ['install', ...flags, 'ts-jest@29', 'typescript@5'], { stdio: 'ignore' })
  }
  for (const name of ['ts-jest', 'typescript'])
    fs.symlinkSync(path.join(FOLDER, 'node_modules', name), path.join(cwd, 'node_modules', name), 'junction')
  return cwd
}

module.exports = { withTsJest }
