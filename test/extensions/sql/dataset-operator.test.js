const test = require('tape')
const { program } = require('../../support/programs.js')

test('as an operator, toMatchDataset takes a message with or without its options', async (t) => {
  const run = await program(`require('tapwright/sql')
    const result = { columns: ['n'], rows: [[1], [2]] }
    test('rows', (t) => {
      t('toMatchDataset', result, 'n\\n2\\n1', 'in order')
      t('toMatchDataset', result, 'n\\n2\\n1', { ordered: false }, 'in any order')
    })`)
  t.deepEqual(run.lines, ['not ok in order', 'ok in any order'])
})
