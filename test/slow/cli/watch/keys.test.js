// The keys of `--watch`, on a pseudo-terminal that util-linux's `script` makes.
const { spawn, spawnSync } = require('node:child_process')
const { once } = require('node:events')
const test = require('tape')
const { MAIN, cjs, failing, passing, read, until } = require('../../../cli/support.js')
const { write } = require('../../../cli/watching.js')
const { environment, parseTap, project } = require('../../../support/programs.js')

const hasScript = process.platform === 'linux' && spawnSync('script', ['--version']).status === 0
const TERMINAL = { skip: !hasScript && '(it needs script)' }
const WAITING = 'waiting for changes'

/** Starts `--watch` on a terminal. After it, the shell prints the exit code and whether the terminal echoes again. */
async function watchOnTerminal(t, cwd) {
  const line = 'trap : INT; "$NODE" "$MAIN" --watch --reporter tap; echo "code $?"; stty -a'
  const env = environment({ TERM: 'xterm', NO_COLOR: '1', SHELL: '/bin/sh', NODE: process.execPath, MAIN })
  const child = spawn('script', ['-qec', line, '/dev/null'], { cwd, env })
  t.teardown(() => child.kill('SIGKILL'))
  const closed = once(child, 'close')
  let screen = ''
  child.stdout.setEncoding('utf8').on('data', (text) => {
    screen += text.replaceAll('\r', '')
  })
  /** Does something, and gives what appears until `text` has. */
  const after = async (action, text = WAITING) => {
    const start = screen.length
    action()
    await until(() => screen.includes(text, start))
    return screen.slice(start)
  }
  const type = (keys, text) => after(() => child.stdin.write(keys), text)
  const end = async (keys) => {
    const start = screen.length
    child.stdin.write(keys)
    await closed
    return screen.slice(start)
  }
  return { first: await after(() => {}, 'quit)'), after, type, end }
}

const pointsIn = (screen) => parseTap(screen.slice(screen.indexOf('TAP version'))).lines

test('on a terminal, --watch lists its keys and takes them', TERMINAL, async (t) => {
  const cwd = project({
    'bad.test.js': cjs("test('bad', () => expect('new').toMatchSnapshot())"),
    '__snapshots__/bad.test.js.snap': '// Jest Snapshot v1\n\nexports[`bad 1`] = `"old"`;\n',
    'good.test.js': passing('good'),
  })
  const { first, after, type, end } = await watchOnTerminal(t, cwd)
  t.match(first, /a: run all, f: run the failed, t: filter by name, u: update snapshots, q: quit/)
  t.deepEqual(pointsIn(await type('f')), ['not ok bad'], 'f runs only the file that failed')
  t.deepEqual(pointsIn(await type('u')), ['ok bad'], 'u updates its snapshots')
  t.match(read(cwd, '__snapshots__/bad.test.js.snap'), /"new"/)
  t.match(await type('f', 'failed'), /no file has failed/)

  await type('t', 'contains: ')
  const filtered = await type('gooq\x7fd\r', '"good"')
  t.deepEqual(pointsIn(filtered), ['skip bad', 'ok good'], 't takes a line, whose letters are no keys')
  const saved = await after(() => write(cwd, 'good.test.js', `${passing('good')}\ntest('more', () => {})`))
  t.deepEqual(pointsIn(saved), ['ok good', 'skip more'], 'the filter holds for the next change')
  t.deepEqual(pointsIn(await type('a')), ['ok bad', 'ok good', 'ok more'], 'a runs all, without the filter')
  t.match(await end('q'), /code 0\n[\s\S]* icanon /, 'q ends the command, and the terminal is as before')
})

test('Ctrl-C still ends it', TERMINAL, async (t) => {
  const { end } = await watchOnTerminal(t, project({ 'a.test.js': failing('a') }))
  t.match(await end('\x03'), /code 130\n[\s\S]* icanon /)
})
