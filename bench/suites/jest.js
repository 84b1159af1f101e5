// A Jest suite of services in TypeScript, with ts-jest: 30 files of 10 tests. Each mocks two modules, one of them
// automatically, and imports an index of 30 more.
const { bin, project } = require('../../test/support/programs.js')
const { withTsJest } = require('../../test/support/ts-jest.js')
const { against } = require('../against.js')

const FILES = 30
const TESTS = 10

const service = (id) => `import { find } from './database'
import { send } from './mailer'

export enum Plan${id} { Free, Paid }

export class Service${id} {
  constructor(private readonly plan: Plan${id}) {}
  async greet(id: number): Promise<string> {
    const user = await find(id)
    if (this.plan === Plan${id}.Paid) send(user.name, 'Welcome')
    return 'Hello, ' + user.name
  }
}
`

const tests = (id) => `import { Plan${id}, Service${id} } from '.'
import { send } from './mailer'

jest.mock('./mailer')
jest.mock('./database', () => ({ find: jest.fn(async (id: number) => ({ name: 'User ' + id })) }))

test.each([...Array(${TESTS}).keys()])('greets user %i', async (id) => {
  expect(await new Service${id}(Plan${id}.Paid).greet(id)).toBe('Hello, User ' + id)
  expect(jest.mocked(send).mock.calls).toEqual([['User ' + id, 'Welcome']])
})
`

module.exports = async function* jest() {
  const ids = [...Array(FILES).keys()]
  const files = {
    'package.json': JSON.stringify({ jest: { preset: 'ts-jest', clearMocks: true } }),
    // We check no types, so this has ts-jest check none either, which is its fastest way.
    'tsconfig.json': '{ "compilerOptions": { "strict": true, "target": "es2022", "isolatedModules": true } }',
    'src/database.ts':
      "export async function find(id: number): Promise<{ name: string }> { throw new Error('no database') }",
    'src/mailer.ts': "export function send(to: string, text: string): void { throw new Error('no mail') }",
    'src/index.ts': ids.map((id) => `export * from './service${id}'\n`).join(''),
  }
  for (const id of ids)
    Object.assign(files, { [`src/service${id}.ts`]: service(id), [`src/service${id}.test.ts`]: tests(id) })
  const total = FILES * TESTS
  yield* against({
    name: 'Services with ts-jest and mocks',
    peer: 'Jest',
    cwd: withTsJest(project(files)),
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
