// A project for Vitest whose files need the plugins in its config. The tests whose names start with "red" fail.
module.exports = {
  'package.json': '{ "type": "module" }',
  '.env': 'VITE_SHOP=corner',
  'vite.config.js': `import { appendFileSync } from 'node:fs'
import vue from '@vitejs/plugin-vue'
import { defineConfig } from 'vitest/config'

const shop = {
  name: 'shop',
  enforce: 'pre',
  config: () => ({
    define: { __CURRENCY__: '"EUR"' },
    resolve: { alias: { '~': '/src' } },
    test: { setupFiles: ['./setup.js'] },
  }),
  configureServer: () => appendFileSync('starts.log', 'started '),
  resolveId: (id) => (id.startsWith('virtual:') ? '\\0' + id : undefined),
  load(id) {
    if (id === '\\0virtual:prices') return "export { tax } from '/src/tax.ts'; export const apple = 3"
    if (id === '\\0virtual:stock') return 'export const apples = 7'
    if (id === '\\0virtual:theme.css') return 'p { color: pink }'
    if (id.endsWith('.svg?component')) return 'export default () => "an icon"'
  },
  transform(code, id, options) {
    if (id.endsWith('side.js')) return code.replace('__SIDE__', options?.ssr ? 'server' : 'page')
  },
}

export default defineConfig({
  plugins: [vue(), shop],
  server: { port: 5999, strictPort: true },
  test: { globalSetup: './global-setup.js', css: { include: [/read/] } },
})`,
  'global-setup.js': `import { apples } from 'virtual:stock'
export default ({ provide }) => provide('apples', apples)`,
  'setup.js': `import side from './src/side.js'
globalThis.sideOfSetUp = side`,
  'src/side.js': "export default '__SIDE__'",
  'src/tax.ts': 'export const tax: number = 19',
  'src/icon.svg': '<svg></svg>',
  'src/logo.png': 'no picture',
  'src/data.json': '{ "size": 2 }',
  'src/read.module.css': '.title { color: red }',
  'src/skipped.css': 'p { color: blue }',
  'src/greet.ts': "export const greet = (name: string) => 'Hi ' + name",
  'src/Hello.vue': `<template>
  <p :class="$style.loud" @click="fail">{{ greet(name) }}</p>
</template>

<script setup lang="ts">
import { greet } from '~/greet'

defineProps<{ name: string }>()

function fail(): void {
  throw new Error('clicked')
}
defineExpose({ fail })
</script>

<style scoped>p { color: green }</style>
<style module>.loud { font-weight: bold }</style>`,
  'page.test.js': `// @vitest-environment jsdom
import { mount } from '@vue/test-utils'
import { expect, test } from 'vitest'
import Hello from './src/Hello.vue'
import styles from './src/read.module.css'
import side from './src/side.js'
import './src/skipped.css'
import 'virtual:theme.css'

const hello = () => mount(Hello, { props: { name: 'Ada' } })

test('a component renders', () => expect(hello().text()).toBe('Hi Ada'))
test('its CSS module has names', () => expect(hello().classes()[0]).toMatch(/^_loud_/))
test('red: a component throws', () => hello().vm.fail())
test('plugins are told of the page', () => expect([side, sideOfSetUp]).toEqual(['page', 'page']))
test('only the styles that the config names are read', () => {
  expect(styles.title).toMatch(/^_title_[0-9a-f]{6}$/)
  expect(document.head.textContent).toBe('.' + styles.title + ' { color: red }')
})`,
  'mocks.test.js': `// @vitest-environment jsdom
import { apples } from 'virtual:stock'
import { mount } from '@vue/test-utils'
import { expect, test, vi } from 'vitest'
import Hello from './src/Hello.vue'
import icon from './src/icon.svg?component'

vi.mock('~/greet')
vi.mock('./src/icon.svg?component', () => ({ default: 'no icon' }))
vi.mock('virtual:stock', async (importOriginal) => ({ apples: (await importOriginal()).apples + 1 }))

test('what a component imports is mocked', () => {
  expect(mount(Hello, { props: { name: 'Ada' } }).text()).toBe('')
})
test('a virtual module is mocked', () => expect(apples).toBe(8))
test('a file with a query is mocked', () => expect(icon).toBe('no icon'))`,
  'server.test.ts': `import { basename } from 'path'
import { apple, tax } from 'virtual:prices'
import { expect, inject, test, vi } from 'vitest'
import { size } from './src/data.json'
import icon from './src/icon.svg?component'
import logo from './src/logo.png'
import side from './src/side.js'
import text from './src/tax.ts?raw'

test('a virtual module imports a file', () => expect([apple, tax]).toEqual([3, 19]))
test('a plugin loads an image', () => expect(icon()).toBe('an icon'))
test('other files import as usual', () => {
  expect([size, basename(logo), text]).toEqual([2, 'logo.png', 'export const tax: number = 19'])
})
test('plugins are told of the server', () => expect(side).toBe('server'))
test('global set-up has the plugins', () => expect(inject('apples')).toBe(7))
test('variables are there', () => expect([__CURRENCY__, import.meta.env.VITE_SHOP]).toEqual(['EUR', 'corner']))
test('a glob finds files', () => {
  expect(import.meta.glob('./src/t*.ts', { eager: true, import: 'tax' })).toEqual({ './src/tax.ts': 19 })
})
test('a computed import works under fake timers', async () => {
  vi.useFakeTimers()
  const name = 'greet'
  expect((await import(\`./src/\${name}.ts\`)).greet('Bo')).toBe('Hi Bo')
  vi.useRealTimers()
})
test('a virtual module runs again after a reset', async () => {
  const first = await import('virtual:stock')
  vi.resetModules()
  expect(await import('virtual:stock')).not.toBe(first)
})
test('red: the unchanged code is not what runs', () => {
  expect(side).toBe('__SIDE__')
})`,
}
