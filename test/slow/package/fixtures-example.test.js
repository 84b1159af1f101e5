// PGlite takes seconds to start, which is why this is among the slow tests.
const path = require('node:path')
const { pathToFileURL } = require('node:url')
const test = require('tape')
const { esm, tapwright } = require('../../cli/support.js')
const { ROOT, bin, isGreen, node } = require('../../support/programs.js')

const urlOf = (name) => pathToFileURL(path.join(ROOT, 'examples', 'fixtures', name))

test('the example with a database and a server passes', async (t) => {
  const run = await tapwright(ROOT, ['--strict-checks', 'examples/fixtures/users.test.mts'], {
    timeout: 120_000,
  })
  isGreen(t, run)
  t.equal(run.points.length, 3)
})

test('the example with a NestJS application passes', async (t) => {
  const run = await tapwright(ROOT, ['--strict-checks', 'examples/fixtures/nest'])
  isGreen(t, run)
  t.equal(run.points.length, 2)
})

test('the plugins leave nothing running, after a hung request or a failed seed too', async (t) => {
  const source = esm(`
import { postgres } from '${urlOf('postgres.mts')}'
import { server } from '${urlOf('server.mts')}'
test.timeout = 100_000
test('server', async () => {
  let arrive
  const arrived = new Promise((resolve) => { arrive = resolve })
  const [one, other] = await Promise.all([server.setup({ handler: arrive }), server.setup({ handler() {} })])
  expect(one.output).not.toBe(other.output)
  const hung = fetch(one.output).catch((error) => error)
  await arrived
  await Promise.all([one.teardown(), other.teardown()])
  expect(await hung).toBeInstanceOf(Error)
})
test('postgres', async () => {
  let db
  const seed = (fresh) => (db = fresh).exec('insert into nowhere values (1)')
  await expect(postgres.setup({ migrations: new URL('${urlOf('migrations')}/'), seed })).rejects.toThrow(/nowhere/)
  expect(db.closed).toBe(true)
})`)
  isGreen(t, await tapwright({ 'a.test.mts': source }, [], { timeout: 120_000 }))
})

test('the examples are typed', async (t) => {
  const flags = '--ignoreConfig --noEmit --strict --skipLibCheck --module nodenext --types node'.split(' ')
  const files = ['examples/fixtures/users.test.mts', 'examples/fixtures/nest/visits.test.mts']
  const { stdout, code } = await node([bin('typescript'), ...flags, '--experimentalDecorators', ...files], {
    cwd: ROOT,
  })
  t.deepEqual([stdout, code], ['', 0])
})
