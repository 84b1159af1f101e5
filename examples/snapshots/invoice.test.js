// Run with: node examples/snapshots/invoice.test.js
// After a change to `invoice`, add --update-snapshots, and read the difference before you commit it.
const { expect, test } = require('tapwright')

function invoice(lines) {
  if (lines.length === 0) throw new RangeError('an invoice needs a line')
  return { issued: new Date(), lines, total: lines.reduce((sum, { price }) => sum + price, 0) }
}

test('an invoice adds up its lines', () => {
  const lines = [
    { item: 'tea', price: 3 },
    { item: 'cake', price: 4 },
  ]
  expect(invoice(lines)).toMatchSnapshot({ issued: expect.any(Date) })
})

test('an empty invoice is refused', () => {
  expect(() => invoice([])).toThrowErrorMatchingInlineSnapshot(`[RangeError: an invoice needs a line]`)
})
