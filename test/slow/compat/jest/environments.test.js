// Which environment a file gets, and what it has there.
const path = require('node:path')
const test = require('tape')
const { ROOT, isGreen, node, project } = require('../../../support/programs.js')

const run = (flag, files) =>
  node([path.join(ROOT, 'dist', 'cli', 'main.js'), flag, '--jobs', '1'], {
    cwd: project({ 'package.json': '{}', ...files }),
  })
const hasWindow = (wanted) =>
  `test('the window', () => expect(typeof window !== 'undefined').toBe(${wanted}))`

test('under --jest a pragma only counts in a block comment at the very top', async (t) => {
  const result = await run('--jest', {
    'docblock.test.js': `/**\n * A page.\n * @jest-environment jsdom\n */\n${hasWindow(true)}`,
    'late.test.js': `const first = 1\n/** @jest-environment jsdom */\n${hasWindow(false)}`,
    'line.test.js': `// @jest-environment jsdom\n${hasWindow(false)}`,
    'vitest.test.js': `/** @vitest-environment jsdom */\n${hasWindow(false)}`,
  })
  isGreen(t, result)
  t.equal(result.logs.filter((line) => line.includes('the pragma for jsdom is ignored')).length, 3)
})

test('under --vitest a pragma counts anywhere', async (t) => {
  const source = `import { expect, test } from 'vitest'\n// @vitest-environment jsdom\n${hasWindow(true)}`
  isGreen(t, await run('--vitest', { 'late.test.js': source }))
})

test('with jest-fixed-jsdom, fetch reaches a server, in a worker and in a process of its own', async (t) => {
  const source = `test('echoes', async () => {
    const server = require('node:http').createServer((request, response) => request.pipe(response))
    await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve))
    const response = await fetch('http://127.0.0.1:' + server.address().port, { method: 'POST', body: 'hello' })
    expect(await response.text()).toBe('hello')
    expect([typeof setImmediate, typeof setTimeout(() => {})]).toEqual(['undefined', 'number'])
  }, 50_000)`
  const config = JSON.stringify({ jest: { testEnvironment: 'jest-fixed-jsdom' } })
  isGreen(t, await run('--jest', { 'package.json': config, 'a.test.js': source, 'b.test.js': source }))
})
