// Reads configs of Jest and Vitest in this process, as the command does.
const path = require('node:path')
const { takeProjectFlags } = require('../../../../dist/cli/projects/flags.js')
const { readJestConfig } = require('../../../../dist/compat/jest/config/jest.js')
const { readVitestConfig } = require('../../../../dist/compat/jest/config/vitest.js')
const { project } = require('../../../support/programs.js')

const READERS = { jest: readJestConfig, vitest: readVitestConfig }

/** A new project in which nothing is installed. An object is written as JSON, or as a module that exports it. */
function projectOf(files) {
  const textOf = (name, content) => {
    if (typeof content === 'string' || Buffer.isBuffer(content)) return content
    return (name.endsWith('.js') ? 'export default ' : '') + JSON.stringify(content)
  }
  const entries = Object.entries({ 'package.json': {}, ...files })
  return project(Object.fromEntries(entries.map(([name, content]) => [name, textOf(name, content)])), {
    bare: true,
  })
}

/** Reads a config. `files` is a project's folder, or the files for a new one. `words` follow the flag. */
async function read(flavour, files, ...words) {
  const cwd = typeof files === 'string' ? files : projectOf(files)
  const { own: patterns, flags } = takeProjectFlags(words, flavour)
  const before = { ...process.env }
  try {
    const suite = await READERS[flavour]({ ...flags, patterns, cwd, isChosen: () => true })
    const short = (file) => path.relative(cwd, file).replaceAll(path.sep, '/')
    return {
      suite,
      short,
      settings: suite.projects[0]?.settings,
      files: suite.projects.flatMap((one) => one.findFiles().map(short)).sort(),
      lacking: [...suite.findings.lacking.keys()],
      variables: { ...process.env },
    }
  } finally {
    for (const name of Object.keys(process.env)) if (!(name in before)) delete process.env[name]
  }
}

/** The message with which reading a config fails. */
const refusal = (...args) =>
  read(...args).then(
    () => 'it was read',
    (error) => error.message,
  )

module.exports = { projectOf, read, refusal }
