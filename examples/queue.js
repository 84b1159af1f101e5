const { assert, header, queue } = require('tapwright')

const stock = new Map()
async function take(item) {
  if (!stock.get(item)) throw new RangeError(`no ${item} left`)
  stock.set(item, stock.get(item) - 1)
  return { item, left: stock.get(item) }
}

// Nothing here is awaited, and still each step starts only when the one before has ended.
header('a shop')
queue(() => stock.set('pear', 1))
assert('sells the last pear', () => take('pear')).equals({ item: 'pear', left: 0 })
assert('has no more', () => take('pear')).fails(/no pear left/)
assert('still lists pears', () => stock).toHaveLength(1)
queue(() => stock.clear())
