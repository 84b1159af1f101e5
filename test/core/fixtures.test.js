const test = require('tape')
const { setupTestsFactory } = require('tapwright')

function factory() {
  const log = []
  const plugin = (name) => ({
    async setup({ fail } = {}) {
      if (fail === 'setup') throw new Error(`${name} setup`)
      log.push(`+${name}`)
      const teardown = () => {
        log.push(`-${name}`)
        if (fail === 'teardown') throw new Error(`${name} teardown`)
      }
      return { output: name.toUpperCase(), teardown }
    },
  })
  return { log, ...setupTestsFactory({ a: plugin('a'), b: plugin('b'), c: plugin('c') }) }
}
const reason = (promise) =>
  promise.then(
    () => undefined,
    (error) => error,
  )

test('fixtures are set up as named, and torn down once in reverse', async (t) => {
  const { log, setupTests } = factory()
  const { outputs, teardownTests } = await setupTests({ c: {}, a: undefined })
  t.deepEqual(outputs, { c: { output: 'C' }, a: { output: 'A' } })
  await teardownTests()
  await teardownTests()
  t.deepEqual(log, ['+c', '+a', '-a', '-c'])
})

test('teardown goes on past an error', async (t) => {
  const { log, setupTests } = factory()
  const { teardownTests } = await setupTests({ a: {}, b: { fail: 'teardown' } })
  t.equal((await reason(teardownTests())).message, 'b teardown')
  t.deepEqual(log, ['+a', '+b', '-b', '-a'])
})

test('a failed setup tears down what came before, and loses no error', async (t) => {
  const { log, setupTests } = factory()
  const error = await reason(setupTests({ a: { fail: 'teardown' }, b: { fail: 'setup' }, c: {} }))
  t.deepEqual(
    error.errors.map(({ message }) => message),
    ['b setup', 'a teardown'],
  )
  t.deepEqual(log, ['+a', '-a'])
  t.match((await reason(setupTests({ d: {} }))).message, /no plugin "d": the plugins are a, b, c/)
})
