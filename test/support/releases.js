// Builds the released versions from the history of this repository.
const { execFileSync, spawnSync } = require('node:child_process')
const fs = require('node:fs')
const path = require('node:path')
const { ROOT, project } = require('./programs.js')

/** The commit of each release, and the arguments that have its build leave out the types. */
const RELEASES = {
  '0.1.0': { commit: '475c38c', args: ['core'] },
  '0.2.0': { commit: '358ca4b', args: ['--no-types'] },
  '0.3.0': { commit: '385e16d', args: ['--no-types'] },
}

const git = (...args) => execFileSync('git', args, { cwd: ROOT, maxBuffer: 2 ** 26 })

/** Whether the history is there, which it is not in a shallow clone. */
const hasHistory = () =>
  spawnSync('git', ['cat-file', '-e', RELEASES['0.1.0'].commit], { cwd: ROOT }).status === 0

/** The folder of a release, built. */
function buildRelease(version) {
  const { commit, args } = RELEASES[version]
  const folder = path.join(project(), version)
  fs.mkdirSync(folder)
  execFileSync('tar', ['-x'], {
    cwd: folder,
    input: git('archive', commit, 'src', '.scripts', 'package.json'),
  })
  fs.symlinkSync(path.join(ROOT, 'node_modules'), path.join(folder, 'node_modules'), 'junction')
  execFileSync(process.execPath, ['.scripts/build.js', ...args], { cwd: folder })
  return folder
}

module.exports = { RELEASES, buildRelease, hasHistory }
