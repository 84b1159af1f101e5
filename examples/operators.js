const { test } = require('tapwright')

test('numbers', (t) => {
  t('!==', 0.1 + 0.2, 0.3)
  t('toBeCloseTo', 0.1 + 0.2, 0.3)
  t('throws', () => BigInt(0.5), RangeError, 'a BigInt is whole')
})

test('a timer', (t, done) => {
  const ticks = []
  const timer = setInterval(() => {
    ticks.push(ticks.length)
    if (ticks.length < 3) return
    clearInterval(timer)
    t('{===}', ticks, [0, 1, 2])
    done()
  }, 1)
})
