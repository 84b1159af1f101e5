// The React tests that have variants. `npm test` runs the cheapest of each, and test/slow the others.
const path = require('node:path')
const test = require('tape')
const { ROOT, isGreen, node } = require('../../support/programs.js')
const { MAIN, tapwright } = require('../../cli/support.js')
const { failsWith, relay, sharedRun } = require('../dom/support.js')

const IMPORTS = `import { beforeAll, describe, expect, test } from 'tapwright'; import { click, render, screen } from 'tapwright/react';`
const config = (options) => ({
  'tapwright.config.mjs': `import { reactTestingPlugin } from 'tapwright/plugins'
    export default { plugins: [reactTestingPlugin(${options})] }`,
})

/** Declares the tests that depend on the DOM. */
function testOn(dom) {
  const share = sharedRun(config(`{ dom: '${dom}', domUrl: 'https://app.test/a' }`))

  test(`tapwright/react on ${dom}`, (t) =>
    relay(t, [path.join(__dirname, 'cases', 'render.js')], {
      env: { TAPWRIGHT_REACT: JSON.stringify({ dom }) },
    }))

  const errors = share({
    'a.test.tsx': `${IMPORTS}
      class Boundary extends React.Component<any> { state = { failed: false }
        static getDerivedStateFromError() { return { failed: true } }
        render() { return this.state.failed ? 'caught' : this.props.children } }
      const Broken = (): never => { throw new Error('in a handler') }
      test('the DOM', () => expect([/jsdom/.test(navigator.userAgent), location.href]).toEqual([${dom === 'jsdom'}, 'https://app.test/a']))
      test('handler', () => click(render(<button onClick={Broken}>Go</button>).container, 'Go'))
      test('boundary', () => expect(render(<Boundary><Broken /></Boundary>).container).toHaveText('caught'))
      describe('group', () => {
        beforeAll(() => render(<p>kept</p>))
        test('own', () => { render(<p>gone</p>) })
        test('only the kept is left', () => expect(document.body).toHaveText('kept'))
      })
      test('nothing is left', () => expect(document.body).toMatchHtml('<body></body>'))`,
  })

  test(`errors and clean-up on ${dom}`, async (t) => {
    const run = await errors()
    const passes = ['boundary', 'own', 'only the kept is left', 'nothing is left'].map((name) => `ok ${name}`)
    t.deepEqual(run.lines, ['ok the DOM', 'not ok handler', ...passes])
    failsWith(t, run, 'handler', /in a handler/, /a.test.tsx:5:/)
  })

  const outsideAct = share({
    'b.test.tsx': `${IMPORTS} import { act } from 'tapwright/react'
      const boom = (): never => { throw new Error('boom') }
      const Effect = () => { React.useEffect(boom); return null }
      const CleanUp = () => { React.useEffect(() => boom); return null }
      const late = (Component: any = boom) => { render(<Component />, { disableAct: true }) }
      test('render', () => late())
      test('effect', () => late(Effect))
      test('clean-up', () => { render(<CleanUp />) })
      test('after a clean-up', () => late())
      test('after a helper', () => { expect(() => click(document, 'none')).toThrow(); late() })
      test('after an async act', async () => { try { await act(async () => boom()) } catch { late() } })
      test('sound', () => late('p'))`,
  })

  test(`renders outside act on ${dom}`, async (t) => {
    const run = await outsideAct()
    const later = ['a clean-up', 'a helper', 'an async act'].map((cause) => `after ${cause}`)
    for (const name of ['render', 'effect', 'clean-up (teardown)', ...later]) failsWith(t, run, name, /boom/)
    t.equal(run.lines.at(-1), 'ok sound')
  })

  const ownRender = share({
    'c.test.jsx': `import { afterEach, beforeAll, describe, expect, test } from 'tapwright'
      import { cleanup, render, renderHook, screen } from '@testing-library/react'
      import { createPortal } from 'react-dom'
      let mounted = 0
      const useCount = () => React.useEffect(() => { mounted++; return () => { mounted-- } }, [])
      const Note = ({ text }) => { useCount(); return createPortal(text, document.body) }
      const isEmpty = () => expect([document.body.innerHTML, mounted]).toEqual(['', 0])
      const container = document.createElement('div')
      test('renders', () => { render(<Note text="one" />); renderHook(useCount); expect(mounted).toBe(2) })
      test('is gone in the next test', isEmpty)
      describe('group', () => {
        beforeAll(() => render(<p>kept</p>))
        afterEach(() => screen.getByText('own'))
        test.each([1, 2])('has its own and the kept %s', () => { render(<p>own</p>); expect(document.body).toHaveText('keptown') })
      })
      test.each([1, 2])('shares a container %s', () => { expect(container.innerHTML).toBe(''); render(<b>x</b>, { container }) })
      test('cleans up by itself', () => { render(<Note text="two" />); cleanup(); isEmpty() })
      test('leaves nothing', isEmpty)`,
  })

  test(`Testing Library's own render on ${dom}`, async (t) => {
    const run = await ownRender()
    t.deepEqual([run.failures, run.points.length], [[], 8], 'is cleaned up with its test or its group')
  })
}

/** Declares the tests that depend on how files are isolated. */
function testWith(isolation) {
  test(`the example, with --isolation ${isolation}`, async (t) => {
    const run = await node([MAIN, '--strict-checks', '--isolation', isolation], {
      cwd: path.join(ROOT, 'examples', 'react'),
    })
    isGreen(t, run)
    t.equal(run.stderr, '', 'React has no warning')
    t.match(run.logs.join('\n'), /^Slowest renders \(2 of 2\):\n +[\d.]+ ms {2}Signup {2}signup.test.tsx\n/)
  })

  test(`metrics and a setupModule, with --isolation ${isolation}`, async (t) => {
    const file = (ui) => `${IMPORTS} import { memo } from 'react'
      const Slow = memo(function Slow() { const end = performance.now() + 300; while (performance.now() < end); return null })
      test('renders', () => { expect(document.title).toBe('mine'); render(<i />).rerender(${ui}) })`
    const metrics =
      '{ topN: 1, minDurationMs: 300, reporter: async (summary) => console.log(JSON.stringify(summary)) }'
    const files = {
      ...config(`{ dom: { setupModule: './dom.mjs' }, metrics: ${metrics} }`),
      'dom.mjs': `import 'tapwright/dom/register'; document.title = 'mine'`,
      'package.json': '{ "type": "module" }',
      'a.test.jsx': file('<></>'),
      'b.test.tsx': file('<Slow />'),
    }
    const run = await tapwright(files, ['--isolation', isolation])
    isGreen(t, run)
    const { topSlowest, ...totals } = JSON.parse(run.logs[0])
    const [{ durationMs, ...slowest }] = topSlowest
    t.deepEqual(
      [totals, slowest],
      [
        { totalCaptured: 4, totalReported: 1 },
        { file: 'b.test.tsx', componentName: 'Slow' },
      ],
    )
    t.ok(durationMs >= 300, 'the duration covers the render')
  })
}

module.exports = { config, testOn, testWith }
