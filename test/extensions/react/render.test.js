// One process, with --strict-checks. The many cases of tapwright/react are in test/slow.
const test = require('tape')
const { program } = require('../../support/programs.js')
const { failsWith } = require('../dom/support.js')

const SOURCE = `const { click, render, screen } = require('tapwright/react')
  const { createElement, useState } = require('react')
  function Counter() {
    const [count, setCount] = useState(0)
    return createElement('button', { onClick: () => setCount(count + 1) }, 'Count ' + count)
  }
  test('renders', () => {
    click(render(createElement(Counter)).container, 'Count 0')
    expect(screen.getByRole('button')).toHaveText('Count 1')
  })
  test('is cleaned up', () => expect(document.body).toMatchHtml('<body></body>'))
  test('an error that the app handles', () => {
    window.onerror = () => true
    const onClick = () => { throw new Error('in a handler') }
    click(render(createElement('button', { onClick }, 'Go')).container, 'Go')
    expect(document.body).toHaveText('Go')
  })`

test('tapwright/react', async (t) => {
  const run = await program(SOURCE, { args: ['--strict-checks'] })
  t.deepEqual(run.lines, ['ok renders', 'ok is cleaned up', 'not ok an error that the app handles'])
  failsWith(t, run, 'an error that the app handles', /in a handler/, /test.js:14:/)
})
