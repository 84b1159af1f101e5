// Installs the package as users do, into empty folders.
const fs = require('node:fs')
const path = require('node:path')
const { pathToFileURL } = require('node:url')
const test = require('tape')
const { install, packCopy, sourceCopy } = require('../support/packing.js')
const { bin, exec, isGreen, isRed, node } = require('../support/programs.js')

const BODY = "header('arithmetic'); assert('1 + 1 = 2', () => 1 + 1).equals(2)"
const FILES = {
  'a.test.cjs': `const { assert, header } = require('tapwright'); ${BODY}`,
  'b.test.mjs': `import { assert, header } from 'tapwright'; ${BODY}`,
  'c.test.cjs': "require('tapwright/tape')('tape', (t) => { t.pass(); t.end() })",
  'failing.js':
    "const { assert } = require('tapwright')\nassert('user', () => ({ age: 37 })).equals({ age: 36 })",
}

test('from a tarball, without the optional peers', async (t) => {
  const cwd = await install(await packCopy(), FILES)
  for (const file of ['a.test.cjs', 'b.test.mjs', 'c.test.cjs']) isGreen(t, await node([file], { cwd }), file)

  const piped = await exec(
    'sh',
    ['-c', '"$0" failing.js | "$0" "$1"', process.execPath, bin('tap-difflet')],
    { cwd },
  )
  t.match(piped.stdout, /"age" : .*37.*36[\s\S]*failing.js:2:1/)
  t.equal(piped.code, 1)

  const command = path.join(cwd, 'node_modules', '.bin', 'tapwright')
  const suite = await node([command], { cwd })
  isGreen(t, suite, 'the command')
  t.equal(suite.points.length, 3)

  const uses = {
    'happy-dom': "require('tapwright/dom').openPage('<p>')",
    'sql.js': "require('tapwright/sql').openDatabase()",
  }
  for (const [peer, use] of Object.entries(uses)) {
    fs.writeFileSync(path.join(cwd, 'peer.js'), `require('tapwright').test('peer', () => ${use})`)
    isRed(t, await node(['peer.js'], { cwd }), new RegExp(`npm install --save-dev ${peer}`), peer)
  }
})

test('from a git URL', async (t) => {
  const repository = sourceCopy()
  const identity = ['-c', 'user.name=test', '-c', 'user.email=test@example.com', '-c', 'commit.gpgsign=false']
  for (const args of [['init'], ['add', '.'], ['commit', '-m', 'Copy the source']]) {
    await exec('git', [...identity, ...args], { cwd: repository })
  }
  const cwd = await install(`git+${pathToFileURL(repository)}`, FILES)
  isGreen(t, await node(['b.test.mjs'], { cwd }))
})
