const { assert, header, queue } = require('tapwright')
const { openDatabase } = require('tapwright/sql')

let db

header('colours')

queue(async () => {
  db = await openDatabase('CREATE TABLE colors (id INTEGER PRIMARY KEY, name TEXT, opacity REAL)')
  db.run('INSERT INTO colors (name, opacity) VALUES (?, ?), (?, ?)', ['Celeste', 1, 'Smoke', null])
})

assert('every colour', () => db.query('SELECT * FROM colors')).toMatchDataset(`
  id | name    | opacity
  1  | Celeste | 1.0
  2  | Smoke   |
`)

assert('the names, in any order', () => db.query('SELECT name FROM colors')).toMatchDataset(
  'name\nSmoke\nCeleste',
  {
    ordered: false,
  },
)

assert('an unknown name', () =>
  db.query('SELECT id FROM colors WHERE name = :name', { name: 'Teal' }),
).toMatchDataset('id')

queue(() => db.close())
