const fs = require('node:fs')
const path = require('node:path')
const test = require('tape')
const { parseTap, project } = require('../support/programs.js')
const { cjs, passing, tapwright, until } = require('./support.js')

test('--watch runs a changed test file alone, and everything after another change', {
  skip: process.platform === 'win32',
}, async (t) => {
  const cwd = project({
    'tapwright.config.js':
      "module.exports = { plugins: [require('tapwright/plugins').coverage({ reportsDirectory: 'out' })] }",
    'value.js': 'module.exports = 1',
    'a.test.js': cjs(
      "test('a', () => { require('fs').writeFileSync('out.json', '1'); expect(require('./value.js')).toBe(1) })",
    ),
  })
  const write = (name, text) => {
    fs.mkdirSync(path.dirname(path.join(cwd, name)), { recursive: true })
    fs.writeFileSync(path.join(cwd, name), text)
  }
  const steps = [() => write('new/b.test.js', passing('b')), () => write('value.js', 'module.exports = 2')]
  const onStart = async (child) => {
    let said = ''
    child.stderr.on('data', (text) => {
      said += text
    })
    for (const [index, step] of [...steps, () => child.kill('SIGINT')].entries()) {
      await until(() => said.split('waiting for changes').length > index + 1)
      step()
    }
  }
  const run = await tapwright(cwd, ['--watch', '--isolation', 'none'], { onStart })
  const rounds = run.stdout.split(/^(?=TAP version)/m).map((text) => parseTap(text).lines)
  t.deepEqual(rounds, [['ok a'], ['ok b'], ['not ok a', 'ok b']])
  t.equal(run.signal, 'SIGINT')
})
