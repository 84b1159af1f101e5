// node examples/dom/shop.test.mjs
import { afterAll, beforeEach, expect, test } from 'tapwright'
import { click, fillIn, findElement, findElements, findInput, openPage, waitFor } from 'tapwright/dom'

const page = await openPage({
  file: new URL('shop/index.html', import.meta.url),
  fetch: ({ url }) => (url.endsWith('/suggestions') ? Response.json(['Bread']) : undefined),
})

beforeEach(() => page.reset())
afterAll(() => page.close())

function add(item) {
  fillIn(page.document, 'Item', item)
  click(page.document, 'Add')
}

test('adds an item and empties the field', () => {
  add('Milk')
  expect(findElement(page.document, 'li')).toHaveText('Milk')
  expect(findInput(page.document, 'Item')).toHaveValue('')
})

test('asks before it clears the list', () => {
  add('Milk')
  page.stubConfirm(true)
  click(page.document, 'Clear')
  expect(page.confirms).toEqual(['Clear the list?'])
  expect(findElements(page.document, 'li')).toHaveLength(0)
})

test('shows suggestions from the server in italics', async () => {
  click(page.document, 'Suggest')
  const item = await waitFor(() => findElement(page.document, 'li', 'Bread'))
  expect(page.window.getComputedStyle(item).fontStyle).toBe('italic')
})
