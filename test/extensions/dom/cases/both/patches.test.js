// Holds the cases for the emulator's patches to a real browser.
const { expect, test } = require('tapwright')
const { openPage } = require('tapwright/dom')

for (const { name, html, code, is } of require('./patch-cases.js')) {
  test(name, async () => {
    const page = await openPage(html)
    expect(JSON.parse(await page.window.eval(code))).toEqual(is)
    await page.close()
  })
}
