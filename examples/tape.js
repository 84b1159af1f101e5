// A tape test, in which only the import has changed.
const test = require('tapwright/tape')

test('split', (t) => {
  t.plan(2)
  t.deepEqual('a,b'.split(','), ['a', 'b'])
  t.test('with a limit', (st) => {
    st.equal('a,b'.split(',', 1).length, 1)
    st.end()
  })
})
