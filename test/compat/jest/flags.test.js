// `--jest` and `--vitest` where neither library is installed. test/slow has the applications that they also run.
const test = require('tape')
const { withoutPeers } = require('../../cli/support.js')
const { isAsNamed } = require('./support.js')

test('--jest reads the config', async (t) => {
  const run = await withoutPeers({
    'package.json': JSON.stringify({ jest: { preset: 'ts-jest', clearMocks: true } }),
    '__mocks__/mailer.js': "exports.send = jest.fn(() => 'pretended')",
    'node_modules/mailer/index.js': "exports.send = () => 'really sent'",
    'button/test.js': `const { send } = require('mailer')
      test('a root __mocks__ stands for the package', () => expect(send()).toBe('pretended'))
      test('red: to have been called', () => expect(send).toHaveBeenCalled())
      setInterval(() => {}, 1000)`,
  })(['--jest', '--ci', '-i'])
  isAsNamed(t, run, 2)
})

test('--vitest reads the config', async (t) => {
  const run = await withoutPeers({
    'vite.config.js': `import react from '@vitejs/plugin-react'
      import { defineConfig } from 'vitest/config'
      export default defineConfig({ plugins: [react()], test: { globals: true, alias: { '~': '/src' } } })`,
    '.env': '\ufeffOTHER=1\r\n  \r\n  # indented\r\nVITE_HOST=shop.test',
    'src/button.css': 'button { color: red }',
    'src/name.js': "export const name = 'real'",
    'a.test.js': `import '~/button.css'
      import { name } from '~/name'
      vi.mock('./src/name', () => ({ name: import.meta.env.VITE_HOST }))
      const failure = (status) => Object.assign(new Error('refused'), { status })
      test('mocks, aliases and variables work', () => expect(name).toBe('shop.test'))
      test('red: status', () => expect(failure(500)).toEqual(failure(403)))`,
  })(['--vitest', 'run'])
  isAsNamed(t, run, 2)
})
