const test = require('tape')
const { judge } = require('../../bench/run.js')

test('a row of the benchmark fails when it is worse than its figure by more than the noise', (t) => {
  const fails = (row, figure) => judge({ unit: 'x', ...row }, figure).isBeyond
  t.equal(fails({ value: 1.2, aim: 0.5 }, 1), false, 'within the noise, though the aim is not met')
  t.equal(fails({ value: 1.3, aim: 2 }, 1), true, 'slower, though the aim is met')
  t.equal(fails({ value: 1, unit: 'faults' }, 0), true, 'a count has no noise')
  t.equal(fails({ value: 7, guard: 'least' }, 10), true, 'a smaller lead')
  t.equal(fails({ value: 20, guard: 'least' }, 10), false, 'a greater lead')
  t.equal(fails({ value: 20, guard: 'none' }, 10), false, 'a row about another library')
  t.end()
})
