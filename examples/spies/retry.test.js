// Run with: node examples/spies/retry.test.js
const { expect, fakeClock, spy, spyOn, test } = require('tapwright')

/** Calls `task` until it succeeds, and waits twice as long after each failure. */
async function retry(task, delay = 1000) {
  try {
    return await task()
  } catch (error) {
    console.warn(`${error.message}, trying again in ${delay} ms`)
    await new Promise((resolve) => setTimeout(resolve, delay))
    return retry(task, delay * 2)
  }
}

test('retry waits longer after each failure', async () => {
  const clock = fakeClock()
  const warn = spyOn(console, 'warn').mockImplementation(() => {})
  const busy = new Error('busy')
  const task = spy().mockRejectedValueOnce(busy).mockRejectedValueOnce(busy).mockResolvedValue('done')

  const result = retry(task)
  await clock.tickAsync(2999)
  expect(task).toHaveBeenCalledTimes(2)
  expect(warn).toHaveBeenLastCalledWith('busy, trying again in 2000 ms')

  await clock.tickAsync(1)
  await expect(result).resolves.toBe('done')
})
