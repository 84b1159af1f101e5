// Jest suites: a NestJS application with ts-jest, small React files on jsdom, and small plain files with a mock each.
const { bin, project } = require('../../test/support/programs.js')
const { withTsJest } = require('../../test/support/ts-jest.js')
const { MAIN, against } = require('../against.js')
const { race, ratio } = require('../race.js')

const FILES = 20
const TESTS = 10

const service = (id) => `import { Injectable } from '@nestjs/common'
import { find } from './database'
import { Mailer } from './mailer'
@Injectable()
export class Service${id} {
  constructor(private readonly mailer: Mailer) {}
  async greet(id: number): Promise<string> {
    const user = await find(id)
    this.mailer.send(user.name, 'Welcome')
    return 'Hello, ' + user.name
  }
}
`

/** It mocks two modules, one of them automatically. */
const tests = (id) => `import { NestFactory } from '@nestjs/core'
import { Service${id} } from '.'
import { Mailer } from './mailer'

jest.mock('./mailer')
jest.mock('./database', () => ({ find: jest.fn(async (id: number) => ({ name: 'User ' + id })) }))

test.each([...Array(${TESTS}).keys()])('greets user %i', async (id) => {
  const module = { module: class {}, providers: [Service${id}, Mailer] }
  const service = (await NestFactory.createApplicationContext(module, { logger: false })).get(Service${id})
  expect(await service.greet(id)).toBe('Hello, User ' + id)
  expect(jest.mocked(Mailer.prototype.send).mock.calls).toEqual([['User ' + id, 'Welcome']])
})
`

function nestFiles() {
  const ids = [...Array(FILES).keys()]
  const decorators = { experimentalDecorators: true, emitDecoratorMetadata: true }
  // We check no types. With `isolatedModules` ts-jest checks none either, which is its fastest way.
  const compilerOptions = { strict: true, target: 'es2022', isolatedModules: true, ...decorators }
  const files = {
    'package.json': JSON.stringify({ jest: { preset: 'ts-jest', clearMocks: true } }),
    'tsconfig.json': JSON.stringify({ compilerOptions }),
    'src/database.ts':
      "export async function find(id: number): Promise<{ name: string }> { throw 'no database' }",
    'src/mailer.ts': "export class Mailer { send(to: string, text: string): void { throw 'no mail' } }",
    'src/index.ts': ids.map((id) => `export * from './service${id}'\n`).join(''),
  }
  for (const id of ids) {
    files[`src/service${id}.ts`] = service(id)
    files[`src/service${id}.test.ts`] = tests(id)
  }
  return files
}

const SMALL_TESTS = 5

// These need no compiler, which is Jest's fastest way.
const reactTests = (id) => `const { fireEvent, render, screen } = require('@testing-library/react')
const { createElement, useState } = require('react')

function Counter({ start }) {
  const [count, setCount] = useState(start)
  return createElement('button', { onClick: () => setCount(count + ${id}) }, 'Count ' + count)
}

test.each([...Array(${SMALL_TESTS}).keys()])('counts on from %i', (start) => {
  render(createElement(Counter, { start }))
  fireEvent.click(screen.getByText('Count ' + start))
  expect(screen.getByText('Count ' + (start + ${id}))).toBeInTheDocument()
})
`

const plainTests = (id) => `const { total } = require('./total')

jest.mock('./rates', () => ({ rate: jest.fn(() => ${id}) }))

test.each([...Array(${SMALL_TESTS}).keys()])('converts %i', (price) => {
  expect(total([price, 1])).toEqual({ sum: (price + 1) * ${id} })
})
`

/** A project with `count` test files. */
function smallFiles(count, testsOf, files) {
  const all = Array.from({ length: count }, (_, id) => [`${id}.test.js`, testsOf(id)])
  return project({ ...files, ...Object.fromEntries(all) })
}

const plainFiles = (count) =>
  smallFiles(count, plainTests, {
    'package.json': '{}',
    'rates.js': "exports.rate = () => { throw new Error('no network') }",
    'total.js':
      "const { rate } = require('./rates')\nexports.total = (prices) => ({ sum: prices.reduce((a, b) => a + b) * rate() })",
  })

const ours = (total) => ({ args: ['--jest'], ends: new RegExp(`# pass {2}${total}\n# ok`) })

function againstJest(name, cwd, total, options) {
  const theirs = {
    args: [bin('jest'), '--maxWorkers=2', '--cacheDirectory=node_modules/.cache/jest'],
    cache: 'jest',
    env: { NO_COLOR: '1' },
    ends: new RegExp(`${total} passed`),
  }
  return against({ name, peer: 'Jest', cwd, ours: ours(total), theirs, rounds: 3, ...options })
}

module.exports = {
  nest: () =>
    againstJest('NestJS services with ts-jest and mocks', withTsJest(project(nestFiles())), FILES * TESTS, {
      aim: 0.5,
    }),
  react() {
    const jest = { testEnvironment: 'jsdom', setupFilesAfterEnv: ['@testing-library/jest-dom'] }
    const cwd = smallFiles(40, reactTests, { 'package.json': JSON.stringify({ jest }) })
    return againstJest('40 small React files', cwd, 40 * SMALL_TESTS, { aim: 0.85 })
  },
  small: () => againstJest('100 small files', plainFiles(100), 100 * SMALL_TESTS, { aim: 0.4, rounds: 5 }),
  many: () => againstJest('2,000 small files', plainFiles(2000), 2000 * SMALL_TESTS, { aim: 1, rounds: 1 }),
  async *growth() {
    const folders = { tenth: plainFiles(200), whole: plainFiles(2000) }
    for (const [how, flags] of Object.entries({
      'in workers': [],
      'with `--isolation none`': ['--isolation', 'none'],
    })) {
      const times = {}
      for (const [size, count] of [
        ['tenth', 200],
        ['whole', 2000],
      ]) {
        const entrant = { ...ours(count * SMALL_TESTS), args: [MAIN, '--jobs', '2', '--jest', ...flags] }
        Object.assign(times, await race({ [size]: entrant }, { cwd: folders[size], rounds: 1 }))
      }
      yield ratio(`2,000 small files ${how}, against 200`, times, 'whole', 'tenth', 10)
    }
  },
}
