// Two Jest suites of services in TypeScript, with ts-jest. Each test file has 10 tests, and mocks two modules, one of them
// automatically. One suite is a NestJS application. The other uses no package, so starting a process is most of its time.
const { bin, project } = require('../../test/support/programs.js')
const { withTsJest } = require('../../test/support/ts-jest.js')
const { against } = require('../against.js')

const FILES = 20
const TESTS = 10

/** For each suite, how it marks a service, and how a test gets one. */
const SUITES = {
  'NestJS services': {
    mark: "import { Injectable } from '@nestjs/common'\n@Injectable()",
    imports: "import { NestFactory } from '@nestjs/core'",
    make: (name) =>
      `(await NestFactory.createApplicationContext({ module: class {}, providers: [${name}, Mailer] }, { logger: false })).get(${name})`,
  },
  'Plain services': { mark: '', imports: '', make: (name) => `new ${name}(new Mailer())` },
}

const service = ({ mark }, id) => `import { find } from './database'
import { Mailer } from './mailer'
${mark}
export class Service${id} {
  constructor(private readonly mailer: Mailer) {}
  async greet(id: number): Promise<string> {
    const user = await find(id)
    this.mailer.send(user.name, 'Welcome')
    return 'Hello, ' + user.name
  }
}
`

const tests = ({ imports, make }, id) => `${imports}
import { Service${id} } from '.'
import { Mailer } from './mailer'

jest.mock('./mailer')
jest.mock('./database', () => ({ find: jest.fn(async (id: number) => ({ name: 'User ' + id })) }))

test.each([...Array(${TESTS}).keys()])('greets user %i', async (id) => {
  const service = ${make(`Service${id}`)}
  expect(await service.greet(id)).toBe('Hello, User ' + id)
  expect(jest.mocked(Mailer.prototype.send).mock.calls).toEqual([['User ' + id, 'Welcome']])
})
`

function filesOf(suite) {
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
    files[`src/service${id}.ts`] = service(suite, id)
    files[`src/service${id}.test.ts`] = tests(suite, id)
  }
  return files
}

module.exports = async function* jest() {
  const total = FILES * TESTS
  for (const [name, suite] of Object.entries(SUITES)) {
    yield* against({
      name: `${name} with ts-jest and mocks`,
      peer: 'Jest',
      cwd: withTsJest(project(filesOf(suite))),
      ours: { args: ['--jest'], ends: new RegExp(`# pass {2}${total}\n# ok`) },
      theirs: {
        args: [bin('jest'), '--maxWorkers=2', '--cacheDirectory=node_modules/.cache/jest'],
        env: { NO_COLOR: '1' },
        ends: new RegExp(`${total} passed`),
      },
      limit: 0.5,
      rounds: 3,
    })
  }
}
