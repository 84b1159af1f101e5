// A pack of matchers may bring any released version of the package, and so may the project that uses it.
const fs = require('node:fs')
const path = require('node:path')
const test = require('tape')
const { ROOT, copyPackage, isRed, node, project } = require('../../support/programs.js')
const { RELEASES, buildRelease, hasHistory } = require('../../support/releases.js')

const json = JSON.stringify
const skip = !hasHistory() && 'this clone lacks the commits of the releases'

const pack = (folder) => `
  const { Expect, expect } = require(${json(folder)})
  Expect.addMatcher('toBeEven', (n, negated = false) => ({ pass: (n % 2 === 0) !== negated, message: 'it is odd' }))
  expect.extend({ toBeOdd: (n) => ({ pass: n % 2 === 1, message: () => 'it is even' }) })`

const tests = (folder, order) => {
  const loads = ["require('./pack')", `const { assert, expect, test } = require(${json(folder)})`]
  return `${(order === 'first' ? loads : loads.reverse()).join('\n')}
    assert('on the queue', () => 2).toBeEven()
    test('nested', () => expect([2, 3]).toEqual([expect.toBeEven(), expect.toBeOdd()]))
    test('fails', () => expect(3).toBeEven())
    test('exits', () => process.exit(0))`
}

/** This version, as it will be when its protocol has been raised. */
function futureCopy() {
  const folder = path.join(project(), 'future')
  copyPackage(folder)
  const core = path.join(folder, 'dist', 'core-source.js')
  fs.writeFileSync(core, fs.readFileSync(core, 'utf8').replace(/(?<=PROTOCOL = )\d+/, '99'))
  return folder
}

test('matchers are shared between versions, in either order', { skip }, async (t) => {
  const folders = { now: ROOT, future: futureCopy() }
  for (const version of Object.keys(RELEASES)) folders[version] = buildRelease(version)
  const PAIRS = [
    '0.1.0 now',
    '0.2.0 now',
    '0.3.0 now',
    'now 0.3.0',
    'future now',
    '0.1.0 future',
    'now 0.1.0',
    'now 0.2.0',
  ]
  for (const [ofPack, ofTests] of PAIRS.map((pair) => pair.split(' '))) {
    const cwd = project({
      'pack.js': pack(folders[ofPack]),
      'first.js': tests(folders[ofTests], 'first'),
      'last.js': tests(folders[ofTests], 'last'),
    })
    for (const order of ['first', 'last']) {
      const { whole, lines, failures } = await node([`${order}.js`], { cwd })
      t.deepEqual(
        [whole, lines, failures[0]?.diag.message],
        [true, ['ok on the queue', 'ok nested', 'not ok fails', 'not ok exits'], 'it is odd'],
        `tests on ${ofTests}, with a pack on ${ofPack} that is loaded ${order}`,
      )
    }
  }

  for (const version of Object.keys(RELEASES)) {
    const [old, now] = [version, 'now'].map((name) => `require(${json(folders[name])})`)
    const cwd = project({
      'crash.js': `${old}; ${now}; throw new Error('early')`,
      'old-first.js': `${old}.test('a', () => {}); ${now}.test('b', () => {})`,
      'old-last.js': `${now}.test('a', () => {}); ${old}.test('b', () => {})`,
    })
    isRed(t, await node(['crash.js'], { cwd }), /early/, `a crash beside ${version}`)
    for (const file of ['old-first.js', 'old-last.js'])
      isRed(
        t,
        await node([file], { cwd }),
        new RegExp(`both declare tests: .*${version} in `),
        `${version}, ${file}`,
      )
  }
})
