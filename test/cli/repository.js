// A project under git, for the tests of `--changed`.
const { execFileSync } = require('node:child_process')
const { project } = require('../support/programs.js')
const { tapwright } = require('./support.js')

const IDENTITY = ['-c', 'user.name=test', '-c', 'user.email=test@example.com', '-c', 'commit.gpgsign=false']

/** Commits these files in a new project. git ignores its `build` folder. */
function repository(files) {
  const cwd = project({ '.gitignore': 'node_modules\nbuild\n', ...files })
  const git = (...args) => execFileSync('git', [...IDENTITY, ...args], { cwd, stdio: 'pipe' })
  const commit = () => {
    git('add', '.')
    git('commit', '-m', 'Change')
  }
  git('init', '--initial-branch=main')
  commit()
  /** Runs the command, and gives the sorted names of the test files that ran, without their extensions. */
  const run = async (...args) => {
    const { headings } = await tapwright(cwd, args)
    return headings.flatMap((heading) => /^(.*)\.test\.\w+$/.exec(heading)?.[1] ?? []).sort()
  }
  return { cwd, git, commit, run }
}

module.exports = { repository }
