// PGlite takes seconds to start, which is why this is among the slow tests.
const path = require('node:path')
const { pathToFileURL } = require('node:url')
const { Client } = require('pg')
const test = require('tape')
const { esm, tapwright } = require('../../cli/support.js')
const { POSTGRES, startPostgres } = require('../../support/postgres.js')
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

const ON_SERVER = 'examples/fixtures/users-on-server.test.mts'
const NEEDS_POSTGRES = { skip: !POSTGRES && "(it needs Debian's package postgresql)" }

const SERVER_FAULTS = esm(`
import pg from 'pg'
import { postgresServer } from '${urlOf('postgres-server.mts')}'

const config = { url: process.env.TEST_POSTGRES_URL, migrations: new URL('${urlOf('migrations')}/') }
const addAda = (db) => db.query("insert into users (name, email) values ('Ada', 'ada@example.com')")

test('two databases at once share no rows', async (t) => {
  const seeded = await postgresServer.setup({ ...config, seed: addAda })
  t.teardown(seeded.teardown)
  const empty = await postgresServer.setup(config)
  t.teardown(empty.teardown)
  expect((await seeded.output.db.query('select * from users')).rows).toHaveLength(1)
  expect((await empty.output.db.query('select * from users')).rows).toHaveLength(0)
  await expect(addAda(seeded.output.db)).rejects.toThrow('unique')
})

test('a connection that the tested code left open does not stop the drop', async () => {
  const { output, teardown } = await postgresServer.setup({ ...config, seed: addAda })
  const leaked = new pg.Client(output.url).on('error', () => {})
  await leaked.connect()
  expect((await leaked.query('select name from users')).rows).toEqual([{ name: 'Ada' }])
  await teardown()
  await expect(leaked.query('select 1')).rejects.toThrow()
})

test('a seed that fails is the error', () => {
  const seed = (db) => db.query('insert into nowhere values (1)')
  return expect(postgresServer.setup({ ...config, seed })).rejects.toThrow('nowhere')
})

test('a wrong password is the error', () => {
  const url = Object.assign(new URL(config.url), { password: 'wrong' }).href
  return expect(postgresServer.setup({ ...config, url })).rejects.toThrow('password authentication failed')
})`)

test('the fixture for a running Postgres server', NEEDS_POSTGRES, async (t) => {
  const url = await startPostgres(t)
  const options = { env: { TEST_POSTGRES_URL: url }, timeout: 120_000 }
  const example = await tapwright(ROOT, ['--strict-checks', ON_SERVER], options)
  isGreen(t, example, 'the example')
  t.deepEqual(example.lines, [
    'ok a new user is stored on the server',
    'ok the next database has just the seeded users',
  ])
  isGreen(t, await tapwright({ 'a.test.mts': SERVER_FAULTS }, [], options), 'the test of its faults')

  const client = new Client(url)
  await client.connect()
  const databases = await client.query('select datname from pg_database where not datistemplate')
  const tables = await client.query("select tablename from pg_tables where schemaname = 'public'")
  await client.end()
  t.deepEqual(databases.rows, [{ datname: 'postgres' }], 'every database that it made is dropped')
  t.deepEqual(tables.rows, [], 'the database of the URL is left as it was')
})

test('without a server, the example is skipped and says why', async (t) => {
  const run = await tapwright(ROOT, [ON_SERVER], { env: { TEST_POSTGRES_URL: '' } })
  t.match(run.stdout, /stored on the server # SKIP set TEST_POSTGRES_URL/)
})

test('the examples are typed', async (t) => {
  const flags = '--ignoreConfig --noEmit --strict --skipLibCheck --module nodenext --types node'.split(' ')
  const files = [
    'examples/fixtures/users.test.mts',
    'examples/fixtures/users-on-server.test.mts',
    'examples/fixtures/nest/visits.test.mts',
  ]
  const { stdout, code } = await node([bin('typescript'), ...flags, '--experimentalDecorators', ...files], {
    cwd: ROOT,
  })
  t.deepEqual([stdout, code], ['', 0])
})
