// `tapwright/jest/register` under the command, with a DOM, and beside a config that it does not read.
const test = require('tape')
const { tapwright } = require('../../../cli/support.js')
const { REGISTER, isAsNamed, runRegistered } = require('../../../compat/jest/support.js')
const { isGreen, isRed, project } = require('../../../support/programs.js')

test('a file that cannot be loaded fails at once, though its set-up holds a handle', async (t) => {
  const files = {
    'setup.mjs': 'afterAll(() => {})\nbeforeEach(() => {})\nsetInterval(() => {}, 1000)',
    'link.test.mjs': "import './missing.mjs'\ntest('a', () => {})",
    'empty.test.mjs': '',
    'throw.test.mjs': "await 0\nthrow new Error('broken')",
  }
  const run = await tapwright(files, [...REGISTER, '--import', './setup.mjs', '--timeout', '20000'])
  isRed(t, run, /Cannot find module '.*missing\.mjs' imported from .*link\.test\.mjs/)
  isRed(t, run, /broken/)
  t.equal(run.failures.length, 2, 'no file times out')
})

test('a DOM by comment, with jest-dom and Testing Library', async (t) => {
  const run = await runRegistered({
    'test.js': `/** @jest-environment jsdom */
      require('@testing-library/jest-dom')
      const { render, screen, waitFor } = require('@testing-library/react')
      test('renders', () => {
        render(require('react').createElement('button', { disabled: true }, 'Save'))
        expect(screen.getByText('Save')).toBeDisabled()
      })
      test('was cleaned up', () => expect(document.body).toBeEmptyDOMElement())
      test('red: toBeInTheDocument', () => expect(document.body).not.toBeInTheDocument())
      test('moves fake timers while it waits', async () => {
        jest.useFakeTimers()
        const ring = jest.fn()
        setTimeout(ring, 500)
        await waitFor(() => expect(ring).toHaveBeenCalled())
      })`,
  })
  isAsNamed(t, run, 4)
})

test('the command finds __tests__, and files that share a process share no mocks', async (t) => {
  const files = {
    'setup.mjs': `import '@testing-library/jest-dom/vitest'
      afterEach(() => { globalThis.ended = (globalThis.ended ?? 0) + 1 })`,
    'src/__tests__/a.js': `test('a', () => {
      jest.useFakeTimers().stubEnv('STAGE', 'a').spyOn(Math, 'random')
      expect.addEqualityTesters([() => true])
      expect(1).toEqual(2)
    })`,
    'src/__tests__/b.mjs': `test('b', () => {
      expect([jest.isFakeTimers(), process.env.STAGE, jest.isMockFunction(Math.random), ended, late].join()).toBe('false,,false,1,1')
      expect(1).not.toEqual(2)
      expect(null).not.toBeInTheDocument()
    })
    const late = await new Promise((resolve) => setTimeout(resolve, 20, 1))`,
  }
  const run = await tapwright(files, [...REGISTER, '--import', './setup.mjs', '--isolation', 'none'])
  isGreen(t, run)
  t.deepEqual(run.lines, ['ok a', 'ok b'])
})

test('what is not read is named once, with the flag that reads it', async (t) => {
  const tests = {
    'a.test.js': "test('a', () => expect(1).toBe(1))",
    'b.test.js': "test('b', () => expect(1).toBe(1))",
  }
  const cwd = project({ ...tests, 'vitest.config.mjs': 'export default {}' })
  const run = await tapwright(cwd, REGISTER)
  isGreen(t, run)
  t.equal(
    run.stderr,
    'tapwright: tapwright/jest/register does not read vitest.config.mjs: run tapwright --vitest\n',
  )
  const strict = await runRegistered({ ...tests, '__mocks__/mailer.js': '' }, ['--strict-checks'])
  isRed(t, strict, /does not read __mocks__: run tapwright --jest/, 'a file under --strict-checks')
})
