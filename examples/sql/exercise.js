const { header } = require('tapwright')
const { checkSql } = require('tapwright/sql')

header('return the overdue books')

checkSql({
  extra: 'CREATE TABLE loans (title TEXT, days INTEGER)',
  content: 'DELETE FROM loans WHERE days > 30',
  test: {
    type: 'final_dataset',
    seed: "INSERT INTO loans VALUES ('Ficciones', 31), ('Rayuela', 30)",
    query: 'SELECT title FROM loans',
    expected: 'title\nRayuela',
  },
})
