// A small application with much that coverage counts in different ways, and tests that leave some of it out.

const SOURCES = {
  'src/price.js': `import { rate } from './rate.js'
import * as names from './names.js'

export * from './names.js'

// A comment is no line of code.
export function price(amount, { isFree = false, discount } = {}) {
  if (isFree) return 0
  const cut = discount?.percent ?? 0
  switch (names.kindOf(amount)) {
    case 'small':
      return amount * rate()
    case 'large':
      return amount * rate() - cut
    default:
      throw new Error('unknown kind')
  }
}

export function neverCalled(value) {
  return value ? 'yes' : value === 0 || 'no'
}

if (globalThis.isVerbose) {
  console.log('loaded')
}

export default class Till {
  total = 0
  add = (amount) => {
    this.total += amount
  }
  render() {
    return String(this.total)
  }
}
`,
  'src/names.js': `export const kindOf = (amount) => (amount < 100 ? 'small' : 'large')
export const later = async (name) => {
  const { rate } = await import('./rate.js')
  return name && rate()
}
`,
  'src/rate.js': `export function rate() {
  return 2
}
`,
  'src/hints.js': `export function check(value) {
  /* istanbul ignore next -- @preserve */
  if (value < 0) {
    throw new Error('negative')
  }
  /* v8 ignore next 3 -- @preserve */
  if (value > 100) {
    throw new Error('too large')
  }
  /* c8 ignore start */
  if (value === 13) {
    throw new Error('unlucky')
  }
  /* c8 ignore stop */
  return value
}
`,
  'src/[id] page.js': `export const title = (id) => (id ? 'Größe ✓' : 'none')
`,
  'src/level.ts': `import type { Shape } from './shape'

export enum Level {
  Low,
  High,
}

export class Gauge {
  constructor(private readonly limit: number = 10) {}
  levelOf({ size }: Shape): Level {
    return size > this.limit ? Level.High : Level.Low
  }
}
`,
  'src/shape.ts': `export interface Shape {
  size: number
}
`,
  'src/untested.js': `export function forgotten(value) {
  if (value) return 1
  return 2
}
`,
}

/** The sources, and two test files in which `mocker` is `jest` or `vi`. */
const application = (mocker) => ({
  ...SOURCES,
  'price.test.js': `import Till, { kindOf, later, price } from './src/price.js'
import { check } from './src/hints.js'
import { title } from './src/[id] page.js'

test('prices', async () => {
  expect([price(1), kindOf(1), check(1), title(1)]).toEqual([2, 'small', 1, 'Größe ✓'])
  expect(await later('name')).toBe(2)
  new Till().add(1)
})
`,
  'mocked.test.js': `import { price } from './src/price.js'
import { Gauge, Level } from './src/level'

${mocker}.mock('./src/rate.js', () => ({ rate: () => 3 }))

test('takes a mock', () => expect(price(200, { discount: { percent: 5 } })).toBe(595))
test('runs TypeScript', () => expect(new Gauge().levelOf({ size: 1 })).toBe(Level.Low))
`,
})

/** Modules that need more of Vite than its compiler, and their tests. */
const viteFeatures = (environment) => ({
  'tsconfig.json': JSON.stringify({ compilerOptions: { experimentalDecorators: true } }),
  'src/languages.js': `export const first = 1
export const load = (name) => import(\`./texts/\${name}.js\`)
export const all = import.meta.glob('./texts/*.js', { eager: true })
export const mode = import.meta.env.MODE
`,
  'src/texts/en.js': "export default 'en'",
  'src/settings.json': '{ "size": 1 }',
  'src/waits.js': `import settings from './settings.json'
export const size = await Promise.resolve(settings.size || 2)
`,
  'src/even.js': `import { isOdd } from './odd.js'
export const isEven = (count) => count === 0 || isOdd(count - 1)
`,
  'src/odd.js': `import { isEven } from './even.js'
export const isOdd = (count) => count !== 0 && isEven(count - 1)
`,
  'src/service.ts': `const injectable = (target: object) => {}
@injectable
export class Service {}
`,
  'src/imported.cjs': 'module.exports = { sign: (value) => (value < 0 ? -1 : 1) }',
  'src/required.cjs': 'module.exports = (value) => value ?? 0',
  'features.test.js': `// @vitest-environment ${environment}
import { createRequire } from 'node:module'
import { all, load, mode } from './src/languages.js'
import { size } from './src/waits.js'
import { isEven } from './src/even.js'
import * as odd from './src/odd.js'
import { Service } from './src/service'
import imported from './src/imported.cjs'

test('loads them', async () => {
  expect((await load('en')).default).toBe('en')
  expect([Object.keys(all), mode, size]).toEqual([['./texts/en.js'], 'test', 1])
  expect([new Service(), imported.sign(1)]).toEqual([{}, 1])
  expect(createRequire(process.cwd() + '/')('./src/required.cjs')(1)).toBe(1)
})

test('spies on an export in a cycle', () => {
  expect(isEven(2)).toBe(true)
  vi.spyOn(odd, 'isOdd').mockReturnValue(false)
  expect(isEven(2)).toBe(false)
})

test('runs a module again', async () => {
  vi.resetModules()
  expect((await import('./src/even.js')).isEven(0)).toBe(true)
})
`,
})

module.exports = { application, viteFeatures }
