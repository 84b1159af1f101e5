// What version 0.3.0 added. Programs rely on all of it, so nothing here may be changed or removed.
const words = (text) => text.trim().split(/\s+/)

const MODULE_METHODS = words(`mock doMock unmock doUnmock dontMock deepUnmock setMock unstable_mockModule
  unstable_unmockModule enableAutomock autoMockOn disableAutomock autoMockOff onGenerateMock isolateModules
  isolateModulesAsync hoisted requireActual requireMock importActual importMock createMockFromModule
  genMockFromModule mockObject dynamicImportSettled`)

module.exports = {
  entries: {
    tapwright: { values: ['importWith'], types: [] },
    'tapwright/box': { values: words('getInnerWidth makeBoxAsync terminalSize'), types: ['AsyncBoxOptions'] },
  },
  members: { 'tapwright/jest': { jest: MODULE_METHODS, vi: MODULE_METHODS } },
  flags: words('--changed --changed=main'),
  /** The flags that choose a tool, each with those of that tool which are accepted behind it. */
  toolFlags: [
    words(`--jest -t a --passWithNoTests --bail --shard=1/1 -i --maxWorkers=2 --silent -u --ci --no-coverage
      --testTimeout=9000 --selectProjects a --ignoreProjects b -o --onlyChanged --changedSince main --config a.js`),
    words(`--vitest run -t a --project a --passWithNoTests --bail 1 --shard=1/1 --maxWorkers=2 --silent -u
      --no-coverage --testTimeout=9000 --coverage.reporter=lcov --changed main --config a.js`),
  ],
  /** A config with every new key, and every new option of the built-in plugins. */
  config: `import { coverage, defineConfig } from 'tapwright/plugins'
    export default defineConfig({
      reporter: { onRunResult: ({ passed, failed, skipped, files }) => console.log(passed, failed, skipped, files.length) },
      plugins: [
        coverage({ requireFlag: true, hyperlinks: 'vscode', tempDirectory: 'profiles', clean: true, excludeAfterRemap: true }),
      ],
    })`,
  /** The files that the config reads. */
  configFiles: { '.coverage.toml': 'reporter = ["none"]\nskipEmpty = true\n' },
  /** How many points each stored file has. All of them pass. */
  files: { 'average.test.yml': 3, 'parents.test.yml': 1, 'values.test.mjs': 2 },
}
