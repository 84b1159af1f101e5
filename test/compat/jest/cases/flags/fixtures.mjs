// The fixtures of Vitest 4.1 and later, and `using`.
// biome-ignore-all lint/correctness/noEmptyPattern: Vitest wants an object pattern there
import { afterAll, describe, expect, test, vi } from 'vitest'

const log = []
const withDatabase = test
  .extend('url', 'memory:')
  .extend('database', { scope: 'file' }, ({}, { onCleanup }) => {
    log.push('open')
    onCleanup(() => console.log(`closed after ${log}`))
    return { rows: [] }
  })
  .extend({ address: ({ url }, use) => use(`${url}main`) })

withDatabase.beforeAll(({ database }) => void database.rows.push('seed'))
afterAll(() => void log.push('afterAll'))

withDatabase('a fixture for the file is set up once', ({ database }) => {
  expect([log, database.rows]).toEqual([['open'], ['seed']])
})
describe('an override', () => {
  withDatabase.override('url', 'disk:')
  withDatabase('reaches the fixtures that build on it', ({ address }) => expect(address).toBe('disk:main'))
})
withDatabase('and ends with its group', ({ address }) => expect(address).toBe('memory:main'))

test('using restores a spy', () => {
  {
    using _random = vi.spyOn(Math, 'random').mockReturnValue(2)
    expect(Math.random()).toBe(2)
  }
  expect(Math.random()).toBeLessThan(1)
})

test('timers can move by themselves', async () => {
  vi.useFakeTimers().setTimerTickMode('nextTimerAsync')
  await new Promise((resolve) => setTimeout(resolve, 3_600_000))
  vi.useRealTimers()
})
