// Whole runs of 1,000 small SQL cases, against a program that only has sql.js build and query the same databases.
const { project } = require('../../test/support/programs.js')
const { race, ratio } = require('../race.js')

const COUNT = 1000
const extra = 'CREATE TABLE colors (id INTEGER PRIMARY KEY, name TEXT NOT NULL);'
const content = 'SELECT id, name FROM colors WHERE id > 1 ORDER BY id;'

const seedOf = (index) => `INSERT INTO colors VALUES (1, 'Celeste'), (2, 'Ochre'), (3, 'Grey ${index}');`
const CASES = {
  query: (index) => ({ type: 'query', seed: seedOf(index), expected: 'SELECT * FROM colors WHERE id >= 2;' }),
  dataset: (index) => ({
    type: 'dataset',
    seed: seedOf(index),
    expected: `id|name\n2|Ochre\n3|Grey ${index}\n`,
  }),
}

const BARE = `const { extra, content, test } = require('./exercise.json')
require('sql.js')({ useOldExtensionFunctions: false }).then((SQL) => {
  let count = 0
  for (const { type, seed, expected } of test) {
    for (const sql of type === 'query' ? [expected, content] : [content]) {
      const database = new SQL.Database()
      database.run(extra)
      database.run(seed)
      if (database.exec(sql)[0].values.length !== 2) throw new Error('wrong rows')
      database.close()
    }
    count++
  }
  console.log('# pass  ' + count)
})`

module.exports = async function* sql() {
  const ends = new RegExp(`# pass {2}${COUNT}\\n`)
  for (const [type, caseOf] of Object.entries(CASES)) {
    const test = Array.from({ length: COUNT }, (_, index) => caseOf(index))
    const cwd = project({
      'exercise.json': JSON.stringify({ extra, content, test }),
      'text.json': JSON.stringify({ extra, content, test: require('yaml').stringify(test) }),
      'bare.js': BARE,
      'check.js': "require('tapwright/sql').checkSql(require(process.env.EXERCISE))",
    })
    const entrants = {
      bare: { args: ['bare.js'], ends },
      data: { args: ['check.js'], env: { EXERCISE: './exercise.json' }, ends },
      text: { args: ['check.js'], env: { EXERCISE: './text.json' }, ends },
    }
    const times = await race(entrants, { cwd })
    yield ratio(`1,000 \`${type}\` cases, against bare sql.js`, times, 'data', 'bare', 1.5)
    yield ratio(`1,000 \`${type}\` cases read from YAML, against bare sql.js`, times, 'text', 'bare', 1.5)
  }
}
