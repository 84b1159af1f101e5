// What a test can replace must not stop the library from loading its own parts, or from waiting.
const test = require('tape')
const { isGreen, isRed, node, program, project } = require('../../support/programs.js')

test('with the working directory, fs and path mocked', async (t) => {
  const source = `import fs from 'node:fs'
    import path from 'node:path'
    import { beforeEach, expect, test, vi } from 'vitest'
    beforeEach(() => {
      const refuse = () => { throw new Error('mocked') }
      vi.spyOn(process, 'cwd').mockImplementation(refuse)
      for (const name of ['readFileSync', 'statSync', 'existsSync', 'realpathSync']) vi.spyOn(fs, name).mockImplementation(refuse)
      for (const name of ['join', 'resolve', 'dirname', 'relative']) vi.spyOn(path, name).mockImplementation(refuse)
      return () => vi.restoreAllMocks()
    })
    test('a chain of chai', () => expect([1]).to.have.length(1))
    test('an import', async () => expect((await import('./late')).value).toBe(0))
    test('a snapshot', () => expect({}).toMatchInlineSnapshot('{}'))
    test('a failure', () => expect(1).toBe(2))`
  const cwd = project({ 'test.mjs': source, 'late.ts': 'enum Step { One }\nexport const value = Step.One' })
  const run = await node(['--import', 'tapwright/jest/register', 'test.mjs'], { cwd })
  t.deepEqual(
    run.lines,
    ['ok a chain of chai', 'ok an import', 'ok a snapshot', 'not ok a failure'],
    'the verdicts',
  )
  isRed(t, run, /expected 2, got 1\n.*\(test\.mjs:14:39\)/)
})

test("Testing Library's queries settle on a fake clock", async (t) => {
  const source = `const { fakeClock } = require('tapwright')
    const { render, screen } = require('tapwright/react')
    const { createElement, useEffect, useState } = require('react')
    function Late() {
      const [text, setText] = useState('Loading')
      useEffect(() => void setTimeout(() => setText('Done'), 500), [])
      return createElement('p', null, text)
    }
    test('finds', async () => {
      fakeClock()
      render(createElement(Late))
      await screen.findByText('Loading')
      await screen.findByText('Done')
      await expect(screen.findByText('Never')).rejects.toThrow(/Unable to find/)
    })
    test('leaves no global behind', () => expect(globalThis.jest?.advanceTimersByTime).toBe(globalThis.jest?.fn && jest.advanceTimersByTime))`
  isGreen(t, await program(source), 'alone, it')
  isGreen(
    t,
    await program(source, { flags: ['--import', 'tapwright/jest/register'] }),
    "beside Jest's globals, it",
  )
})
