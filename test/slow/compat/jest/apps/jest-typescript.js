// A service on ts-jest. Real Jest decides what is right. A test that is meant to fail has "red" in its name.
module.exports = {
  'src/registry.ts': `
    import { Entry } from './entry'
    export class Registry {
      static readonly names: string[] = []
      static readonly first = new Entry('first')
    }`,
  'src/entry.ts': `
    import { Registry } from './registry'
    export class Entry {
      constructor(name: string) {
        Registry.names.push(name)
      }
    }`,
  'src/registry.spec.ts': `
    import { Registry } from './registry'
    test('a class is exported before its static fields are set', () => expect(Registry.names).toEqual(['first']))`,
  'package.json': '{ "name": "service" }',
  'tsconfig.json': '{ "compilerOptions": { "strict": true } }',
  'tsconfig.spec.json': JSON.stringify({
    compilerOptions: {
      target: 'es2021',
      module: 'commonjs',
      isolatedModules: true,
      experimentalDecorators: true,
      emitDecoratorMetadata: true,
      paths: { '@app/*': ['./src/*'] },
    },
  }),
  'jest.config.js': `
    const { createDefaultPreset, pathsToModuleNameMapper } = require('ts-jest')
    const { paths } = require('./tsconfig.spec.json').compilerOptions
    module.exports = async () => ({
      ...createDefaultPreset({ tsconfig: '<rootDir>/tsconfig.spec.json' }),
      moduleNameMapper: pathsToModuleNameMapper(paths, { prefix: '<rootDir>/' }),
      modulePaths: ['<rootDir>/shared'],
      testPathIgnorePatterns: ['/node_modules/', '<rootDir>/build/'],
      setupFiles: ['./early.js'],
      setupFilesAfterEnv: ['<rootDir>/setup.ts'],
      globalSetup: './start.js',
      globalTeardown: './stop.js',
      globals: { RELEASE: { name: 'spring' } },
      clearMocks: true,
      testTimeout: 2000,
      fakeTimers: { now: 1000 },
      snapshotFormat: { printBasicPrototype: true },
      snapshotSerializers: ['./money.js'],
      snapshotResolver: './snapshots.js',
      verbose: true,
    })`,
  'early.js': 'globalThis.early = [typeof jest, typeof expect]',
  'setup.ts': `
    jest.mock('./src/clock', () => ({ now: () => 'noon' }))
    expect.extend({ toBeEven: (value: number) => ({ pass: value % 2 === 0, message: () => 'odd' }) })`,
  'start.js': `module.exports = async (config) => {
    process.env.STARTED_IN = config.rootDir
    globalThis.server = 'up'
  }`,
  'stop.js': `module.exports = () => require('fs').writeFileSync('stopped.txt', globalThis.server)`,
  'money.js': `module.exports = { test: (value) => value?.cents > 0, serialize: (value) => '$' + value.cents / 100 }`,
  'snapshots.js': `module.exports = {
    resolveSnapshotPath: (file, extension) => file + extension,
    resolveTestPath: (file, extension) => file.slice(0, -extension.length),
    testPathForConsistencyCheck: 'some/example.test.js',
  }`,
  'shared/units.js': 'exports.metre = 100',
  'build/old.test.js': `test('is ignored', () => {})`,
  '__mocks__/mailer.js': `exports.send = () => 'pretended'`,
  '__mocks__/os.js': `exports.hostname = () => 'manual'`,
  'node_modules/mailer/index.js': `exports.send = () => 'really sent'`,
  'node_modules/newsletter/index.js': `exports.publish = () => require('mailer').send()`,
  'node_modules/with-default/index.js': `exports.default = 'own'`,
  'src/clock.ts': `export const now = () => 'real'`,
  'src/counter.ts': `
    let count = 0
    export const next = () => ++count`,
  'src/db.ts': `
    export const LIMIT = 3
    export const tables = ['users']
    export async function find(id: number) { return 'row ' + id }
    export class Pool {
      static open() { return 'opened' }
      size = 1
      query() { return 'queried' }
    }
    export default { nested: { ping: () => 'pong' } }`,
  'src/prices.ts': `
    export const rate = () => 2
    export const price = (amount: number) => amount * rate()`,
  'src/logger.ts': `export const log = () => 'real'`,
  'src/__mocks__/logger.ts': `export const log = () => 'beside'`,
  'src/reader.ts': `
    import { readFileSync } from 'fs'
    import * as path from 'node:path'
    export const read = () => readFileSync(path.join('a', 'b'))`,
  'src/button/test.js': `test('is found by its name', () => {})`,
  'src/empty.test.js': '',
  'src/config.spec.ts.snap': `// Jest Snapshot v1, https://jestjs.io/docs/snapshot-testing

exports[\`snapshots have the format, the serializer and the place 1\`] = \`
Object {
  "price": $2.5,
}
\`;
`,
  'src/config.spec.ts': `
    import 'reflect-metadata'
    import { metre } from 'units'
    import own from 'with-default'
    import { Pool } from '@app/db'
    import { now } from './clock'
    const shared = jest.fn()
    const marked = (_: unknown) => {}
    const neverCalled = jest.fn()
    describe('hooks', () => {
      beforeEach(() => () => neverCalled())
      afterAll(() => expect(neverCalled).not.toHaveBeenCalled())
      test('may return a function', () => {})
    })
    test('calls a spy', () => void shared())
    test('red: an earlier call does not count', () => expect(shared).toHaveBeenCalled())
    test('red: the time limit holds', () => new Promise((resolve) => setTimeout(resolve, 4000)))
    test('set-up has run', () => {
      expect([early, RELEASE, now(), metre]).toEqual([['object', 'undefined'], { name: 'spring' }, 'noon', 100])
      expect(process.env).toMatchObject({ NODE_ENV: 'test', STARTED_IN: process.cwd(), JEST_WORKER_ID: expect.any(String) })
      expect(2).toBeEven()
    })
    test('without esModuleInterop a default is read as it is', () => expect(own).toBe('own'))
    test('decorators have metadata', () => {
      @marked class Service { constructor(readonly pool: Pool) {} }
      expect(Reflect.getMetadata('design:paramtypes', Service)).toEqual([Pool])
    })
    test('fake timers have their defaults, and hold ticks', () => {
      jest.useFakeTimers()
      const tick = jest.fn()
      process.nextTick(tick)
      queueMicrotask(tick)
      jest.runAllTicks()
      expect([Date.now(), tick.mock.calls.length]).toEqual([1000, 2])
      jest.useRealTimers()
    })
    test('snapshots have the format, the serializer and the place', () => expect({ price: { cents: 250 } }).toMatchSnapshot())`,
  'src/mocks.spec.ts': `
    import { readFileSync } from 'fs'
    import { createRequire } from 'module'
    import { send } from 'mailer'
    import { publish } from 'newsletter'
    import settings, { find, LIMIT, Pool, tables } from './db'
    import { log } from './logger'
    import * as prices from './prices'
    import { read } from './reader'
    jest.mock('@app/db').mock('./logger')
    jest.mock('fs')
    jest.mock('path', () => ({ join: () => 'joined' }))
    jest.mock('absent', () => 'virtual', { virtual: true })
    jest.unmock('./clock')
    test('an automatic mock keeps the shape', () => {
      expect([LIMIT, tables, find(1), Pool.open(), new Pool().query(), settings.nested.ping()]).toEqual([3, [], ...Array(4)])
      expect([find.name, jest.isMockFunction(Pool), Pool.mock.instances.length]).toEqual(['find', true, 1])
      expect(Pool.prototype.query).toHaveBeenCalledTimes(1)
      expect(Pool.mock.instances[0].query).toHaveBeenCalledTimes(1)
    })
    test('a mocked class takes implementations', () => {
      Pool.prototype.query.mockReturnValueOnce('first')
      expect(new Pool().query()).toBe('first')
      jest.mocked(Pool).mockImplementationOnce(() => ({ query: () => 'other' }))
      expect(new Pool().query()).toBe('other')
    })
    test('a root __mocks__ stands for a package, also inside others', () => {
      expect([send(), publish(), jest.requireActual('mailer').send()]).toEqual(['pretended', 'pretended', 'really sent'])
      expect(createRequire(__filename)('mailer').send()).toBe('pretended')
    })
    test('but for a built-in only when asked', () => {
      expect(require('os').hostname()).not.toBe('manual')
      jest.doMock('os')
      expect(require('os').hostname()).toBe('manual')
    })
    test('a __mocks__ beside a file stands for it', () => expect(log()).toBe('beside'))
    test('built-ins are mocked under both names', () => {
      readFileSync.mockReturnValue('text')
      expect(read()).toBe('text')
      expect(readFileSync).toHaveBeenCalledWith('joined')
    })
    test('a virtual mock needs no file', () => expect(require('absent')).toBe('virtual'))
    test('red: any other does', () => void jest.doMock('./misspelt', () => 1))
    test('a set-up mock can be taken back', () => expect(require('./clock').now()).toBe('real'))
    test('an export can be spied on and assigned to', () => {
      const spy = jest.spyOn(prices, 'rate').mockReturnValue(10)
      expect(prices.price(2)).toBe(20)
      spy.mockRestore()
      ;(prices as any).rate = () => 5
      expect(prices.price(2)).toBe(10)
    })
    test('modules can be isolated and reset', async () => {
      expect(require('./counter').next()).toBe(1)
      jest.isolateModules(() => expect(require('./counter').next()).toBe(1))
      await jest.isolateModulesAsync(async () => expect((await import('./counter')).next()).toBe(1))
      expect(require('./counter').next()).toBe(2)
      jest.resetModules()
      expect(require('./counter').next()).toBe(1)
    })
    test('doMock, dontMock and setMock work where they stand', () => {
      jest.doMock('./counter', () => ({ ...jest.requireActual('./counter'), more: true }))
      expect(Object.keys(require('./counter')).sort()).toEqual(['more', 'next'])
      jest.dontMock('./counter')
      expect(require('./counter').more).toBeUndefined()
      jest.resetModules()
      jest.setMock('./counter', 7)
      expect(require('./counter')).toBe(7)
    })
    test('a second factory takes the place of the first', () => {
      jest.doMock('units', () => 1)
      expect(require('units')).toBe(1)
      jest.doMock('units', () => 2)
      expect(require('units')).toBe(1)
      jest.resetModules()
      expect(require('units')).toBe(2)
    })
    test('requireMock and createMockFromModule make mocks', () => {
      expect(jest.requireMock('./logger').log()).toBe('beside')
      expect(jest.requireMock('./prices').rate()).toBeUndefined()
      expect(jest.createMockFromModule('./logger').log()).toBeUndefined()
      expect(require('./prices').rate()).toBe(2)
    })
    test('stacks have true lines', () => expect(new Error().stack).toContain('mocks.spec.ts:83:'))
    test('a mocked function can be promisified', async () => {
      const { exec } = jest.createMockFromModule('child_process')
      exec.mockImplementation((_: string, done: Function) => done(null, 'output'))
      expect(await require('util').promisify(exec)('ls')).toBe('output')
    })`,
}
