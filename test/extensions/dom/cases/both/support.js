// The pages in this folder run on happy-dom and in a real browser, and must pass on both.

/** Puts markup on the page, in place of the last. Its ids are globals, as in any page. */
window.show = (html) => {
  document.activeElement.blur()
  document.querySelector('main').innerHTML = html
  return document.querySelector('main')
}

/** Declares a test that shows `html`, and compares what `read` then gives with `is`. */
window.fact = (name, { html = '', read, is }) =>
  test(name, async () => expect(await read(show(html))).toEqual(is))

/** Collects these events as "type id", and keeps forms from leaving the page. */
window.record = (target, ...types) => {
  const seen = []
  for (const type of types) {
    const note = (event) => {
      if (type === 'submit') event.preventDefault()
      seen.push(`${type} ${event.target.id}`.trim())
    }
    target.addEventListener(type, note, true)
  }
  return seen
}

/** The name of the error that `fn` throws. */
window.thrownBy = (fn) => {
  try {
    fn()
    return 'nothing'
  } catch (error) {
    return error.name
  }
}

window.idsOf = (elements) => Array.from(elements, ({ id }) => id).join(' ')
