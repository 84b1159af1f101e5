// `openPage` itself, which in a browser makes a frame.
import { expect, test } from 'tapwright'
import { click, findElement, openPage } from 'tapwright/dom'

const RESPONSIVE = `<!DOCTYPE html>
  <style>@media (max-width: 500px) { nav { display: none } }</style>
  <nav>Menu</nav>
  <script>var size = [innerWidth, innerHeight]</script>`

test('a page has the width and the height that it is given', async () => {
  const page = await openPage(RESPONSIVE, { width: 400, height: 300 })
  expect([...page.window.size]).toEqual([400, 300])
  expect(findElement(page.document, 'nav')).not.toBeVisible()
  await page.reset()
  expect([...page.window.size]).toEqual([400, 300])
})

test('a page is 1024 by 768 otherwise', async () => {
  const page = await openPage(RESPONSIVE)
  expect([...page.window.size]).toEqual([1024, 768])
  expect(findElement(page.document, 'nav')).toBeVisible()
})

test('a size must be a number of pixels', async () => {
  await expect(openPage('', { width: '400px' })).rejects.toThrow('the width option needs a whole number')
  await expect(openPage('', { height: 0 })).rejects.toThrow('the height option needs a whole number')
})

test('a page has its url, its dialogs and its original document', async () => {
  const html = `<button onclick="if (confirm(location.pathname)) this.remove()">Go</button>
    <script>alert('loaded'); document.title = 'changed'</script>`
  const page = await openPage(html, { url: 'http://localhost/shop/' })
  page.stubConfirm(true)
  click(page.document, 'Go')
  expect([page.alerts, page.confirms]).toEqual([['loaded'], ['/shop/']])
  expect(page.document.querySelector('button')).toBe(null)
  expect(page.originalDocument.title).toBe('')
  expect(findElement(page.originalDocument, 'button')).toHaveText('Go')
  await page.close()
  expect(() => page.reset()).toThrow('after page.close')
})

test('scripts: false runs no script', async () => {
  const page = await openPage('<script>document.title = "ran"</script>', { scripts: false })
  expect(page.document.title).toBe('')
})

test('a page from a file has its style sheet', async () => {
  const page = await openPage({ file: 'test/extensions/dom/cases/both/opened.html' })
  expect(findElement(page.document, 'p')).not.toBeVisible()
})
