// Whole runs of 1,000 small SQL cases, against the least that sql.js needs to build the same databases and compare
// their results. That program has no worker, no time limit and no TAP.
const { project } = require('../../test/support/programs.js')
const { race, ratio } = require('../race.js')

const COUNT = 1000
const AIM = 2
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

const BARE = `const { extra, content, test } = require(process.env.EXERCISE)
const loading = require('sql.js')({ useOldExtensionFunctions: false })
const cases = typeof test === 'string' ? require('yaml').parse(test) : test
loading.then(({ Database }) => {
  // As in our worker, this keeps a database in memory and out of sql.js's slower emulated files.
  Object.defineProperty(Database.prototype, 'filename', { get: () => ':memory:', set() {} })
  const tableOf = (seed, sql) => {
    const database = new Database(new Uint8Array())
    const [{ columns, values }] = database.run(extra + seed).exec(sql)
    database.close()
    return [columns, ...values].map((row) => row.join('|') + '\\n').join('')
  }
  for (const { type, seed, expected } of cases) {
    if (tableOf(seed, content) !== (type === 'query' ? tableOf(seed, expected) : expected)) throw new Error('wrong rows')
  }
  console.log('# pass  ' + cases.length)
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
    for (const [source, EXERCISE] of Object.entries({
      '': './exercise.json',
      ' read from YAML': './text.json',
    })) {
      const entrant = (file) => ({ args: [file], env: { EXERCISE }, ends })
      const times = await race({ bare: entrant('bare.js'), ours: entrant('check.js') }, { cwd })
      yield ratio(`1,000 \`${type}\` cases${source}, against bare sql.js`, times, 'ours', 'bare', AIM)
    }
  }
}
