const test = require('tape')
const { isGreen } = require('../../../support/programs.js')
const { tapwright } = require('../../../cli/support.js')
const { testOn, testWith } = require('../../../extensions/react/suites.js')

testOn('jsdom')
testWith('process')

test("Testing Library's own render, with only a global DOM", async (t) => {
  const file = (entry, left) => `import { expect, test } from 'tapwright'
    import { render } from '@testing-library/react${entry}'
    test('renders', () => expect(render('one').container).toHaveText('one'))
    test('later', () => expect(document.body).toHaveText('${left}'))`
  const files = { 'main.test.mjs': file('', ''), 'pure.test.mjs': file('/pure.js', 'one') }
  isGreen(
    t,
    await tapwright(files, ['--import', 'tapwright/dom/register']),
    'a run in which only the main entry cleans up',
  )
})
