// Each setting that Jest or Vitest documents either has an effect on what we read, is named as one that we lack, or is
// listed here with the reason why it cannot change a verdict.
const fs = require('node:fs')
const { createRequire } = require('node:module')
const path = require('node:path')
const test = require('tape')
const { projectOf, read } = require('../../../compat/jest/config/support.js')
const { installedTool } = require('../../../support/tools.js')

const WITHOUT_EFFECT = {
  jest: {
    'only shapes the report': `expand json logHeapUsage noStackTrace notify notifyMode outputFile reporters
      showSeed slowTestThreshold testLocationInResults testResultsProcessor useStderr verbose`,
    'is for caches and watching': `cache cacheDirectory changedFilesWithAncestor dependencyExtractor id name
      watchPathIgnorePatterns watchPlugins watchman`,
    'is for workers and their end': `detectOpenHandles forceExit maxConcurrency openHandlesTimeout
      workerGracefulExitTimeout workerIdleMemoryLimit workerThreads`,
    'is read by Jest itself, when it measures coverage': `collectCoverageFrom coverageDirectory
      coveragePathIgnorePatterns coverageProvider coverageReporters coverageThreshold forceCoverageMatch`,
    'asks for what always holds here': 'ci errorOnDeprecated waitForUnhandledRejections',
    'only formats an inline snapshot': 'prettierPath',
  },
  vitest: {
    'only shapes the report': `attachmentsDir detectAsyncLeaks diff expandSnapshotDiff hideSkippedTests
      includeTaskLocation logHeapUsage onStackTrace outputFile printConsoleTrace reporters slowTestThreshold`,
    'is for caches, watching and the UI': `api cache fsModuleCache fsModuleCachePath open ui uiBase watch
      watchTriggerPatterns`,
    'is for workers and their end': `isolate maxConcurrency minWorkers poolMatchGlobs sharedViteServer teardownTimeout
      vmMemoryLimit`,
    'only counts in a project': 'mode',
    'is for another command': 'benchmark',
    'only counts beside onConsoleLog': 'disableConsoleIntercept',
  },
}

/** Values to try for each setting, as code. */
const SAMPLES = [
  'true',
  'false',
  '7',
  "'./other.js'",
  "['./other.js']",
  '[["**", "jsdom"]]',
  '() => {}',
  '{ enabled: true, truncateThreshold: 9, deps: { inline: true }, forks: { maxForks: 7 } }',
]

function settingsOfJest(version) {
  const load = createRequire(path.join(installedTool('jest', version), 'package.json'))
  if (version >= 30) return Object.keys(load('@jest/schemas').InitialOptions.properties)
  const valid = require(path.join(path.dirname(load.resolve('jest-config')), 'ValidConfig.js'))
  return Object.keys(valid.initialOptions ?? valid.default)
}

/** The members of the interface for `test`, which its declarations have one to a line. */
function settingsOfVitest(version) {
  const folder = path.join(installedTool('vitest', version), 'dist', 'chunks')
  const types = fs.readdirSync(folder).filter((name) => name.endsWith('.d.ts'))
  const text = types.map((name) => fs.readFileSync(path.join(folder, name), 'utf8')).join('\n')
  const [members] = /^interface InlineConfig \{.*?^\}/ms.exec(text)
  return members.match(/(?<=^(?:\t| {4}))\w+(?=\??[:(])/gm)
}

/** The settings for which no value changes what is read. */
async function unheard(flavour, settings) {
  const cwd = projectOf({ 'other.js': '', 'a.test.js': '' })
  let count = 0
  async function outcomeOf(keys) {
    const name = `config-${count++}.mjs`
    fs.writeFileSync(
      path.join(cwd, name),
      `export default ${flavour === 'jest' ? `{ ${keys} }` : `{ test: { ${keys} } }`}`,
    )
    try {
      const { suite, files, lacking } = await read(flavour, cwd, '--config', name)
      const environments = suite.projects.map((project) =>
        project.environmentOf?.(path.join(cwd, 'a.test.js')),
      )
      const withoutRawConfig = (key, value) =>
        key === 'config' ? undefined : typeof value === 'function' || value
      return JSON.stringify(
        [suite, files, lacking, environments, [...suite.findings.notes]],
        withoutRawConfig,
      )
    } catch (error) {
      return error.message
    }
  }
  const usual = await outcomeOf('')
  const isHeard = async (setting) => {
    for (const sample of SAMPLES) if ((await outcomeOf(`${setting}: ${sample}`)) !== usual) return true
    return false
  }
  const found = []
  for (const setting of new Set(settings)) if (!(await isHeard(setting))) found.push(setting)
  return found.sort()
}

const DOCUMENTED = {
  jest: () => [27, 29, 30].flatMap(settingsOfJest),
  vitest: () => [2, 3, 4, 5].flatMap(settingsOfVitest),
}

for (const [flavour, documented] of Object.entries(DOCUMENTED)) {
  test(`no setting of ${flavour} is ignored in silence`, async (t) => {
    const settings = documented()
    t.ok(settings.includes('testTimeout') && new Set(settings).size > 80, 'its settings were found')
    const expected = Object.values(WITHOUT_EFFECT[flavour]).flatMap((names) => names.split(/\s+/))
    t.deepEqual(
      await unheard(flavour, settings),
      expected.sort(),
      'only those have no effect that cannot have one',
    )
  })
}
