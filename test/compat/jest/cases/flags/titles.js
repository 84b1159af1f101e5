// Names from tables, which are also the keys of stored snapshots.
class Point {
  x = 1
}
class Price {
  toString() {
    return 'two euros'
  }
}
const user = { name: 'Ada Lovelace', role: 'a writer of programs', born: 1815 }
const VALUES = ["it's", '50%', '$0', 'x'.repeat(50), 1.5, null, [1, [2, [3]]], { a: { b: 1 } }]
const OBJECTS = [new Point(), new Price(), new Date(0), new Map([[1, 2]]), /a/g]
const nothing = () => {}

for (const placeholder of ['%s', '%j', '%o', '%p', '$0']) {
  const rows = [...VALUES, ...OBJECTS].filter((value) => placeholder !== '%o' || typeof value !== 'object')
  test.each(rows.map((value) => [value]))(`row %# has ${placeholder} as its value`, nothing)
}
test.each([...VALUES, ...OBJECTS, user].map((value) => ({ value })))('the property is $value here', nothing)
test.each([[1, 2]])('%i%% of %d, in row %$', nothing)
test.each([[1.5, '2x']])('%f and %i, but no %s', nothing)
test.each([{ user }])('$user.born, but no $user.died or $other', nothing)
test.each([{ a: 1 }])('%j beside $a', nothing)
test.each([[{ a: 1 }, 2]])('$a in a list', nothing)
test.each([[1, 2], 3])('a mixed table has %s', nothing)
test.each`
  a      | b
  --- | ---
  ${'x'} | ${2}
`('a template has $a and $b', nothing)
