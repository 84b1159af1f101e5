// Starts a Postgres server of the test's own on a free loopback port, with the programs that Debian's package installs.
const { execFileSync, spawn } = require('node:child_process')
const { randomUUID } = require('node:crypto')
const { once } = require('node:events')
const fs = require('node:fs')
const net = require('node:net')
const os = require('node:os')
const path = require('node:path')

const VERSIONS = '/usr/lib/postgresql'

/** The folder of the server's programs, if there is one. */
const POSTGRES = (fs.existsSync(VERSIONS) ? fs.readdirSync(VERSIONS) : [])
  .map((version) => path.join(VERSIONS, version, 'bin'))
  .findLast((folder) => fs.existsSync(path.join(folder, 'initdb')))

/** Postgres does not run as root. Its package adds a user for it. */
function serverUser() {
  if (process.getuid() !== 0) return { uid: process.getuid(), gid: process.getgid() }
  const idOf = (flag) => Number(execFileSync('id', [flag, 'postgres'], { encoding: 'utf8' }))
  return { uid: idOf('-u'), gid: idOf('-g') }
}

async function freePort() {
  const probe = net.createServer().listen(0, '127.0.0.1')
  await once(probe, 'listening')
  const { port } = probe.address()
  await once(probe.close(), 'close')
  return port
}

/** Resolves with the URL of a new server, which is stopped and removed when the tape test `t` ends. */
async function startPostgres(t) {
  const user = serverUser()
  const cwd = fs.mkdtempSync(path.join(os.tmpdir(), 'tapwright-postgres-'))
  const options = { ...user, cwd, env: { LC_ALL: 'C' } }
  const password = randomUUID()
  fs.writeFileSync(path.join(cwd, 'password'), password)
  for (const name of ['.', 'password']) fs.chownSync(path.join(cwd, name), user.uid, user.gid)
  const init = [
    '--pgdata=data',
    '--username=tester',
    '--pwfile=password',
    '--auth=scram-sha-256',
    '--no-sync',
  ]
  execFileSync(path.join(POSTGRES, 'initdb'), init, options)

  const port = await freePort()
  // An empty -k leaves out the Unix socket, and -F turns off fsync.
  const args = ['-D', 'data', '-h', '127.0.0.1', '-p', String(port), '-k', '', '-F']
  const server = spawn(path.join(POSTGRES, 'postgres'), args, options)
  const closed = once(server, 'close')
  t.teardown(async () => {
    server.kill('SIGINT')
    await closed
    fs.rmSync(cwd, { recursive: true })
  })
  await new Promise((resolve, reject) => {
    let log = ''
    server.stderr.on('data', (chunk) => {
      log += chunk
      if (log.includes('ready to accept connections')) resolve()
    })
    closed.then(() => reject(new Error(`Postgres did not start:\n${log}`)), reject)
  })
  return `postgres://tester:${password}@127.0.0.1:${port}/postgres`
}

module.exports = { POSTGRES, startPostgres }
