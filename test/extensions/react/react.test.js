const path = require('node:path')
const test = require('tape')
const { ROOT, isGreen, isRed, node } = require('../../support/programs.js')
const { MAIN, tapwright } = require('../../cli/support.js')
const { failsWith, relay } = require('../dom/support.js')

const IMPORTS = `import { beforeAll, describe, expect, test } from 'tapwright'; import { click, render, screen } from 'tapwright/react';`
const config = (options) => ({
  'tapwright.config.mjs': `import { reactTestingPlugin } from 'tapwright/plugins'
    export default { plugins: [reactTestingPlugin(${options})] }`,
})

for (const dom of ['happy-dom', 'jsdom']) {
  test(`tapwright/react on ${dom}`, (t) =>
    relay(t, path.join(__dirname, 'cases', 'render.js'), {
      env: { TAPWRIGHT_REACT: JSON.stringify({ dom }) },
    }))

  test(`errors and clean-up on ${dom}`, async (t) => {
    const source = `${IMPORTS}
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
      test('nothing is left', () => expect(document.body).toMatchHtml('<body></body>'))`
    const run = await tapwright({
      ...config(`{ dom: '${dom}', domUrl: 'https://app.test/a' }`),
      'a.test.tsx': source,
    })
    const passes = ['boundary', 'own', 'only the kept is left', 'nothing is left'].map((name) => `ok ${name}`)
    t.deepEqual(run.lines, ['ok the DOM', 'not ok handler', ...passes])
    failsWith(t, run, 'handler', /in a handler/, /a.test.tsx:5:/)
  })

  test(`renders outside act on ${dom}`, async (t) => {
    const source = `${IMPORTS} import { act } from 'tapwright/react'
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
      test('sound', () => late('p'))`
    const run = await tapwright({ ...config(`{ dom: '${dom}' }`), 'a.test.tsx': source })
    const later = ['a clean-up', 'a helper', 'an async act'].map((cause) => `after ${cause}`)
    for (const name of ['render', 'effect', 'clean-up (teardown)', ...later]) failsWith(t, run, name, /boom/)
    t.equal(run.lines.at(-1), 'ok sound')
  })
}

for (const isolation of ['process', 'none']) {
  test(`the example, with --isolation ${isolation}`, async (t) => {
    const run = await node([MAIN, '--isolation', isolation], { cwd: path.join(ROOT, 'examples', 'react') })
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

test('the plugin leaves other files alone', async (t) => {
  const source = `require('tapwright').assert(() => typeof document).equals('undefined')`
  const run = await tapwright({ ...config('{ metrics: { enabled: false } }'), 'a.test.js': source })
  isGreen(t, run)
  t.deepEqual(run.logs, [], 'and reports no metrics unless asked')
})

test('wrong options', async (t) => {
  const { reactTestingPlugin } = require('tapwright/plugins')
  t.throws(() => reactTestingPlugin({ dom: 'linkedom' }), /dom must be 'happy-dom', 'jsdom' or/)
  t.throws(() => reactTestingPlugin({ metric: true }), /Did you mean "metrics"/)
  t.throws(() => reactTestingPlugin({ domUrl: '/path' }), /must be a whole URL/)
  t.throws(() => reactTestingPlugin({ metrics: { topN: 0 } }), /topN must be a whole number/)
  const files = { ...config(`{ dom: { setupModule: './dom.js' } }`), 'a.test.jsx': '' }
  isRed(t, await tapwright(files), /the setupModule .\/dom.js does not exist/, 'a missing setupModule')
  const empty = await tapwright({ ...files, 'dom.js': '' }, ['--isolation', 'none'])
  isRed(t, empty, /defined no global document/, 'a setupModule without a DOM')
})
