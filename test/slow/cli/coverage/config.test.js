// Where the options of coverage come from, and what a wrong one does.
const test = require('tape')
const { isGreen, isRed } = require('../../../support/programs.js')
const { cjs, read, tapwright } = require('../../../cli/support.js')

const FILES = {
  'half.js': 'exports.used = () => 1\nexports.unused = () => 2\n',
  'a.test.js': cjs(
    "require('fs').writeFileSync('ran', ''); test('a', () => expect(require('./half.js').used()).toBe(1))",
  ),
}
const plugin = (options, name = 'tapwright.config.js') => ({
  [name]: `module.exports = { plugins: [require('tapwright/plugins').coverage(${JSON.stringify(options)})] }`,
})
const demand = (percent) => JSON.stringify({ reporter: 'none', checkCoverage: { functions: percent } })
const runAll = (cases) =>
  Promise.all(
    cases.map(async ({ files, args = ['--coverage'], ...rest }) => ({
      ...rest,
      run: await tapwright({ ...FILES, ...files }, ['--isolation', 'none', ...args]),
    })),
  )

test('a threshold in a config file counts', async (t) => {
  const cases = [
    {
      name: 'JSONC for poku, with a byte-order mark',
      files: {
        '.coveragerc':
          '\ufeff// Ours.\r\n{ "$schema": "a//b,]", "hyperlinks": "vscode", /* " */ "checkCoverage": { "functions": 91, }, }',
        '.coverage.json': demand(1),
      },
      required: /^functions: 50% covered, and 91%/m,
      stderr: /^.*\.coverage\.json is not read, because \.coveragerc comes first\n$/,
    },
    {
      name: 'TOML that starts with a table, after an empty file',
      files: {
        '.coverage.yaml': '# Nothing yet.\n',
        '.coverage.toml': '\ufeff[checkCoverage]\r\nfunctions = 96 # at least\r\n',
      },
      required: /96%/,
      stderr: /^.*\.coverage\.yaml is left alone, because it has none of the options of coverage\n$/,
    },
    {
      name: "YAML in UTF-16, beside Python's file",
      files: {
        '.coveragerc': Buffer.from('# caf\xe9\n[run]\ninclude = a/*\n', 'latin1'),
        '.coverage.yaml': Buffer.from('\ufeffexclude:\r\nperFile: true\r\ncheckCoverage: 92\r\n', 'utf16le'),
      },
      required: /half\.js: functions: 50% covered, and 92%/,
    },
    {
      name: 'the option config, with the other options over the file',
      files: {
        ...plugin({ config: 'a.json', checkCoverage: 93 }),
        'a.json': '{ "checkCoverage": 1, "perFile": true }',
      },
      required: /half\.js: functions: 50% covered, and 93%/,
    },
    {
      name: 'the flag over the option config',
      files: { ...plugin({ config: false }), 'b.jsonc': demand(94), '.coveragerc': demand(1) },
      args: ['--coverageConfig=b.jsonc'],
      required: /94%/,
    },
    {
      name: 'the flag alone',
      files: { rc: 'checkCoverage: 95' },
      args: ['--coverageConfig', 'rc'],
      required: /95%/,
    },
  ]
  for (const { name, run, required, stderr = /^$/ } of await runAll(cases)) {
    isRed(t, run, required, name)
    t.match(run.stderr, stderr, name)
  }
})

test('a file that is not for us, or not wanted, fails nothing', async (t) => {
  const cases = [
    {
      name: 'files of other tools',
      files: {
        '.coveragerc': '',
        '.coverage.json': '{ "meta": { "all": true }, "files": {}, "totals": {} }',
        '.coverage.yaml': 'status: !env {{ STATUS }}',
        '.coverage.toml': '[report]\nfail_under = 100',
        'poku.config.js': 'throw 1',
      },
      stderr:
        /^.*poku\.config\.js is not read.*\n.*\.coveragerc is left alone.*\n.*\.coverage\.json is left alone.*\n.*\.coverage\.yaml is left alone.*\n.*\.coverage\.toml is left alone.*\n$/,
    },
    {
      name: 'config: false',
      files: { ...plugin({ config: false }), '.coveragerc': demand(100), 'poku.config.js': '' },
    },
    {
      name: 'an empty file that is named',
      files: { 'a.toml': '' },
      args: ['--coverageConfig', 'a.toml'],
      stderr: /a\.toml has none of the options of coverage/,
    },
    { name: 'no coverage', files: { '.coveragerc': '{ "reporter": ' }, args: [] },
    {
      name: 'requireFlag in the file',
      files: { ...plugin({}), '.coveragerc': 'requireFlag: true\ncheckCoverage: 100' },
      args: [],
    },
  ]
  for (const { name, run, stderr = /^$/ } of await runAll(cases)) {
    isGreen(t, run, name)
    t.match(run.stderr, stderr, name)
  }
})

test('a wrong option is a usage error, before any test runs', async (t) => {
  const cases = [
    {
      files: plugin({ checkCoverge: 9 }),
      says: /has no key "checkCoverge"\. Did you mean "checkCoverage"\?/,
    },
    { files: plugin({ reportr: 'text' }, 'tapwright.config.cts'), says: /Did you mean "reporter"\?/ },
    { files: plugin({ reporter: ['text', 'lcvo'] }), says: /no reporter "lcvo"\. Did you mean "lcov"\?/ },
    { files: { '.coveragerc': 'reporter: console' }, says: /no reporter "console"/ },
    { files: { '.coveragerc': '{ "check-coverage": 9 }' }, says: /\.coveragerc has no key "check-coverage"/ },
    { files: { '.coverage.yml': 'checkCoverage: 90%' }, says: /checkCoverage must be a percentage.*'90%'/ },
    {
      files: { '.coverage.json': '{\n"all": true\n"perFile": true }' },
      says: /json:3: this is not valid JSON/,
    },
    { files: { '.coverage.yaml': 'include:\n  - *.js' }, says: /yaml.*: this is not valid YAML/ },
    { files: plugin({ config: 'gone.json' }), says: /gone\.json: no such file/ },
    {
      files: { 'a.toml': 'all = true\ninclude = src' },
      args: ['--coverageConfig', 'a.toml'],
      says: /a\.toml:2: this is not valid TOML/,
    },
    { files: { 'a.json': '["x"]' }, args: ['--coverageConfig', 'a.json'], says: /a\.json must be an object/ },
  ]
  for (const { run, says } of await runAll(cases)) {
    t.match(run.stderr, says)
    t.deepEqual(
      { code: run.code, lines: run.lines, hasStack: /^\s+at /m.test(run.stderr), ran: read(run.cwd, 'ran') },
      { code: 2, lines: ['not ok the run could not start'], hasStack: false, ran: undefined },
      String(says),
    )
  }
})
