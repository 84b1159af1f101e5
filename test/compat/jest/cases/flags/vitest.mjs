// What only Vitest has. A test that must be red says so in its name.
import { afterAll, beforeEach, describe, expect, test, vi } from 'vitest'

test('process.exit throws', () => {
  expect(() => process.exit(2)).toThrow('process.exit unexpectedly called with "2"')
})
test('red: two soft checks fail', () => {
  expect.soft(1).toBe(2)
  expect.soft(1).toBe(3)
})
test('a file holds the snapshot', () => expect('<p>hi</p>\n').toMatchFileSnapshot('./page.html'))
test('red: the file holds another text', () => expect('<p>ho</p>\n').toMatchFileSnapshot('./page.html'))
test('a variable that is set to true is a text', () => {
  vi.stubEnv('IS_READY', true)
  expect(process.env.IS_READY).toBe('true')
})

vi.setConfig({ testTimeout: 1 })
test('red: keeps the limit that it was declared with', () =>
  new Promise((resolve) => setTimeout(resolve, 200)))
vi.resetConfig()

describe('fixtures', () => {
  const log = []
  const logged = (name) => async (use) => {
    log.push(`open ${name}`)
    await use(name)
    log.push(`close ${name}`)
  }
  const withServer = test.extend({
    server: [({ task: _ }, use) => logged('server')(use), { auto: true }],
    client: ({ server: _ }, use) => logged('client')(use),
  })
  beforeEach(({ client }) => void log.push(`hook with ${client}`))
  afterAll(() => {
    expect(log).toEqual(['open server', 'open client', 'hook with client', 'close client', 'close server'])
  })
  withServer('a hook and its test share them', ({ client }) => expect(client).toBe('client'))
})
