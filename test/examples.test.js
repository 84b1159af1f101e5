// The examples of the core. Those of each entry point run with that entry point's tests.
const fs = require('node:fs')
const path = require('node:path')
const test = require('tape')
const { ROOT, exec, isGreen, isRed, node } = require('./support/programs.js')

const files = fs.readdirSync(path.join(ROOT, 'examples')).filter((name) => /\.m?js$/.test(name))

test('every example passes the strict checks, but the one that shows failures', async (t) => {
  t.ok(files.length > 5)
  for (const file of files) {
    const run = await node([`examples/${file}`, '--strict-checks'], { cwd: ROOT })
    if (file === 'failing.js') isRed(t, run, /\.age: expected 36, got 37/, file)
    else isGreen(t, run, file)
  }
})

test('npm start pipes an example into tap-difflet', async (t) => {
  const run = await exec('npm start', [], { cwd: ROOT, shell: true })
  t.match(run.stdout, /✓ 1 \+ 1 = 2[\s\S]*2 passing/)
  t.equal(run.code, 0)
})
