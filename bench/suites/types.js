// Type-checks a suite of 5,000 checks with `tapwright/strict-types` and without it.
const { COMPILERS } = require('../../test/support/compilers.js')
const { project } = require('../../test/support/programs.js')
const { race, ratio } = require('../race.js')

const FILES = 50
const UNITS_IN_FILE = 10

/** A type, the functions that give it, and ten checks of them. Each unit has a type of its own, as in a real suite. */
const unit = (n) => `
interface Order${n} {
  id: number
  status: 'open' | 'paid'
  customer: { name: string; tags${n}: string[] }
  lines: { product: string; price: number }[]
}
declare function order${n}(id: number): Order${n}
declare function load${n}(id: number): Promise<Order${n}>

assert('total ${n}', () => order${n}(1).lines.length).equals(${n})
assert('order ${n}', () => load${n}(1)).equals({
  id: expect.any(Number),
  status: 'open',
  customer: { name: 'Ada', tags${n}: ['new'] },
  lines: [{ product: 'Tea', price: ${n} }],
})
assert('missing ${n}', () => load${n}(0)).fails(RangeError)
test('operators ${n}', (t) => {
  t('===', order${n}(1).id, ${n}, 'the id')
  t('{===}', order${n}(1).customer, { name: 'Ada ${n}', tags${n}: [] })
})
test('expect ${n}', async () => {
  const save = spy((order: Order${n}, force: boolean) => force && order.id)
  expect(order${n}(1).status).toBe('paid')
  expect(order${n}(1).lines).toEqual([{ product: 'Tea ${n}', price: 2 }])
  expect(order${n}(1).customer.tags${n}).toHaveLength(1)
  expect(save).toHaveBeenCalledWith(order${n}(2), true)
  await expect(load${n}(1)).resolves.toMatchObject({ customer: { name: 'Ada' } })
})
`

function suite() {
  const files = {}
  for (let file = 0; file < FILES; file++) {
    const units = Array.from({ length: UNITS_IN_FILE }, (_, index) => unit(file * UNITS_IN_FILE + index))
    files[`orders-${file}.test.ts`] =
      `import { assert, expect, spy, test } from 'tapwright'\n${units.join('')}`
  }
  const config = (types) =>
    JSON.stringify({
      compilerOptions: { strict: true, noEmit: true, skipLibCheck: true, module: 'nodenext', types },
    })
  return project({ ...files, 'plain.json': config([]), 'strict.json': config(['tapwright/strict-types']) })
}

module.exports = async function* types() {
  const cwd = suite()
  for (const [name, findTsc] of Object.entries(COMPILERS)) {
    const entrant = (config) => ({ args: [findTsc(), '--project', config] })
    const times = await race(
      { strict: entrant('strict.json'), plain: entrant('plain.json') },
      { cwd, rounds: 3 },
    )
    yield ratio(`5,000 checks with strict types against without, ${name}`, times, 'strict', 'plain', 1.5)
  }
}
