const { assert, header } = require('tapwright')

header('arithmetic')
assert('1 + 1 = 2', () => 1 + 1).equals(2)
assert('bad JSON', () => JSON.parse('{')).fails(SyntaxError)
